import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { Child } from "../../scripts/rig/child.ts";
import { until } from "../../scripts/rig/until.ts";

const SCRIPT = `
  import { Child } from "${import.meta.resolve("../../scripts/rig/child.ts")}";
  import { tempFolder } from "${import.meta.resolve("../../scripts/rig/cleanup.ts")}";
  const serve = "Deno.serve({ hostname: '127.0.0.1', port: 0, onListen: (a) => console.log(a.port) }, () => new Response())";
  const folder = tempFolder().path;
  const server = new Child([Deno.execPath(), "eval", serve]);
  server.process.stdout.once("data", (port) => console.log(JSON.stringify([folder, String(port)])));
  await Deno.stdin.read(new Uint8Array(1));
  throw new Error("crash");
`;

const ENDINGS = {
  "Ctrl-C": (script) => Deno.kill(-script.process.pid, "SIGINT"),
  "kill -9": (script) => Deno.kill(script.process.pid, "SIGKILL"),
  "an uncaught error": (script) => script.process.stdin.end(),
};

for (const [name, end] of Object.entries(ENDINGS)) {
  Deno.test(`${name} leaves no process and no folder behind`, async () => {
    const script = new Child(["env", "NO_COLOR=1", Deno.execPath(), "eval", SCRIPT]);
    const [folder, port] = JSON.parse(await once(script.process.stdout, "data"));
    const answers = () =>
      fetch(`http://127.0.0.1:${Number(port)}`, { method: "HEAD" }).then(() => true, () => false);
    assert.deepEqual([existsSync(folder), await answers()], [true, true]);

    end(script);
    await script.ended;
    await until("the folder to go", () => !existsSync(folder));
    await until("the server to end", async () => !await answers());
  });
}
