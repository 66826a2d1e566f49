import assert from "node:assert/strict";
import { seededRandom, startFaultProxy } from "../../scripts/rig/fault-proxy.ts";
import { until } from "../../scripts/rig/until.ts";

Deno.test("the fault proxy", async (t) => {
  const received = [];
  await using upstream = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => new Response(`number ${received.push(await request.text())}`),
  );
  await using proxy = await startFaultProxy(`http://127.0.0.1:${upstream.addr.port}`);
  const put = (body, signal) => fetch(`${proxy.url}/send?a=1`, { method: "PUT", body, signal });

  await t.step("forwards and logs", async () => {
    assert.equal(await (await put("plain")).text(), "number 1");
    assert.deepEqual(proxy.log, [{ method: "PUT", path: "/send?a=1", status: 200 }]);
  });

  await t.step("refuses without forwarding", async () => {
    proxy.fault = () => ({ status: 429, retryAfterMs: 1500 });
    const response = await put("refused");
    assert.equal(response.status, 429);
    assert.equal(response.headers.get("retry-after"), "2");
    assert.equal((await response.json()).errcode, "M_LIMIT_EXCEEDED");
    assert.deepEqual(received, ["plain"]);
  });

  await t.step("drops the reply to work that was done", async () => {
    proxy.fault = () => "drop-reply";
    await assert.rejects(put("dropped"), TypeError);
    assert.deepEqual(received, ["plain", "dropped"]);
  });

  await t.step("hangs until the client gives up", async () => {
    proxy.fault = () => "hang";
    const client = new AbortController();
    const reply = put("hung", client.signal);
    await until("the request to arrive", () => proxy.log.at(-1).fault === "hang");
    client.abort();
    await assert.rejects(reply, { name: "AbortError" });
    assert.equal(received.length, 2);
  });

  await t.step("answers 502 when the homeserver is down", async () => {
    proxy.fault = () => undefined;
    await upstream.shutdown();
    const response = await put("lost");
    assert.deepEqual([response.status, await response.text()], [502, "<h1>502</h1>"]);
  });
});

Deno.test("a seed fixes the random sequence, which covers its range", () => {
  const rolls = (seed) => {
    const random = seededRandom(seed);
    return Array.from({ length: 100 }, () => random.between(1, 6));
  };
  assert.deepEqual(rolls(1), rolls(1));
  assert.notDeepEqual(rolls(1), rolls(2));
  assert.deepEqual(new Set(rolls(1)), new Set([1, 2, 3, 4, 5, 6]));
});
