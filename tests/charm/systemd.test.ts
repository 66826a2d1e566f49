import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { BINARY } from "../../scripts/rig/bot-process.ts";
import { tempFolder } from "../../scripts/rig/cleanup.ts";
import { roomwarden } from "../support/cli.ts";

const analyze = (...args) => spawnSync("systemd-analyze", args, { encoding: "utf8" });

Deno.test("systemd accepts the units, and rates the service's exposure at most 2.5", async () => {
  using folder = tempFolder();
  const unit = `${folder.path}/roomwarden.service`;
  const { out } = await roomwarden(["export", "systemd"]);
  assert.doesNotMatch(out, /^MemoryDenyWriteExecute/m);
  // The check wants the executable to exist.
  Deno.writeTextFileSync(unit, out.replace("=/usr/local/bin/roomwarden", `=${BINARY}`));

  const account = `${import.meta.dirname}/../../static/charm/roomwarden-account.service`;
  const { status, stderr } = analyze("verify", unit, account);
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stderr, /roomwarden/);

  const { stdout } = analyze("security", "--offline=true", unit);
  assert.ok(Number(/Overall exposure level.*: ([\d.]+)/.exec(stdout)?.[1]) <= 2.5, stdout);
});
