import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { tempFolder } from "../../scripts/rig/cleanup.ts";
import { VERBS } from "../../src/cli/verbs.ts";
import { TestBot } from "../support/bot.ts";
import { jsonLines, roomwarden } from "../support/cli.ts";

const message = (body) =>
  JSON.stringify({ type: "m.room.message", content: { msgtype: "m.text", body } });

Deno.test("init writes a config that works, once", async () => {
  using folder = tempFolder();
  const cwd = folder.path;
  assert.equal((await roomwarden(["init"], { cwd })).code, 0);
  assert.equal((await roomwarden(["init"], { cwd })).code, 1);
  assert.match(
    (await roomwarden(["scan", "see", "https://en.wikipedia.org"], { cwd })).out,
    /^allowed\n/,
  );
});

Deno.test("wrong calls and configs exit with 2, and name the fix", async () => {
  using folder = tempFolder();
  const cases = [
    [[], /name a command/],
    [["serv"], /did you mean "serve"/],
    [["lists", "--jsno"], /roomwarden lists --help/],
    [["scan"], /give either a text/],
    [["serve"], /roomwarden init/],
    [["--config", "other.yaml", "lists"], /other.yaml/],
  ];
  for (const [args, fix] of cases) {
    const { code, err } = await roomwarden(args, { cwd: folder.path });
    assert.equal(code, 2, args.join(" "));
    assert.match(err, fix);
  }
});

Deno.test("every command has --help", async () => {
  for (const { name } of VERBS) {
    const { code, out } = await roomwarden([name, "--help"]);
    assert.equal(code, 0);
    assert.match(out, new RegExp(`^Usage: roomwarden ${name}[^]*--config FILE`));
  }
});

Deno.test("scan --events answers each line, bad ones too", async () => {
  await using bot = new TestBot({ files: { "blacklists/tlds.txt": ".sh\n" } });
  const bodies = [
    "hello",
    "plimbury.org",
    "plimbury.org quaddlefen.net",
    "a.zorvenix.com",
    "zorvenix[.]com",
    "run build.sh",
  ];
  const text = [...bodies.map(message), "{oops"].join("\r\n");
  for (const input of [text, Buffer.from(`\uFEFF${text}`, "utf16le")]) {
    const { code, out } = await roomwarden(["scan", "--events"], { cwd: bot.folder.path, input });
    const answers = jsonLines(out);
    assert.deepEqual(answers.map(({ hosts, verdict }) => [hosts, verdict]), [
      [[], "none"],
      [["plimbury.org"], "allowed"],
      [["plimbury.org", "quaddlefen.net"], "unknown"],
      [["a.zorvenix.com"], "blocked"],
      [[], "blocked"],
      [[], "none"],
      [[], "none"],
    ]);
    assert.deepEqual(answers[4].matches.map(({ host, weak }) => [host, weak]), [[
      "zorvenix.com",
      true,
    ]]);
    assert.match(answers[6].error, /^line 7 is not an event/);
    assert.equal(code, 1);
  }
});

Deno.test("lists tells what each file gave and skipped", async () => {
  await using bot = new TestBot({
    files: { "blacklists/more.txt": "a.example\nb.example\n====\n" },
  });
  const { files } = JSON.parse(
    (await roomwarden(["lists", "--json"], { cwd: bot.folder.path })).out,
  );
  const { format, entries, skipped } = files.find(({ file }) => file.endsWith("more.txt"));
  assert.deepEqual([format, entries, skipped], ["plain", 2, 1]);
  assert.match(
    (await roomwarden(["lists"], { cwd: bot.folder.path })).out,
    /more.txt:3: skipped "===="/,
  );
});
