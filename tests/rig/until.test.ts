import assert from "node:assert/strict";
import { until } from "../../scripts/rig/until.ts";

Deno.test("until returns the first truthy value", async () => {
  const values = [undefined, false, "ready", "later"];
  assert.equal(await until("a value", () => values.shift()), "ready");
});

Deno.test("until names what never came, even if the probe hangs", async () => {
  for (const probe of [() => false, () => new Promise(() => {})]) {
    await assert.rejects(until("the kettle", probe, { timeoutMs: 30 }), /waiting for: the kettle/);
  }
});
