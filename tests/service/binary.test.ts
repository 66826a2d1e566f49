import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { BINARY } from "../../scripts/rig/bot-process.ts";
import { startSynapse } from "../../scripts/rig/synapse.ts";
import { until } from "../../scripts/rig/until.ts";
import { TestBot } from "../support/bot.ts";
import { roomwarden } from "../support/cli.ts";
import { Community, sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();

Deno.test("the executable moderates a room", async (t) => {
  await using community = await Community.start(synapse(), { binary: true });
  const { bot, member, room } = community;

  await t.step("copied alone to another folder", async () => {
    assert.equal(await bot.stop(), 0);
    await Deno.copyFile(BINARY, bot.path("roomwarden"));
    await bot.start([bot.path("roomwarden")]);
    const harmless = await member.say(room, "good morning, see https://plimbury.org/news");
    await community.removed(await member.say(room, "prizes at https://zorvenix.com/win"));
    assert.ok(await community.stays(harmless));
  });

  await t.step("a member's !block is refused", async () => {
    const answer = await community.ask("!block plimbury.org", {
      by: member,
      room,
      answer: /!block/,
    });
    assert.match(answer, /may not use !block/);
    assert.match(await community.ask("!urlstatus plimbury.org"), /is allowed/);
  });

  await t.step("a moderator's !block survives a restart, and so does the device", async () => {
    await community.ask("!block quaddlefen.net");
    await bot.restart({ links: { unknown: "allow" } });
    await community.removed(await member.say(room, "https://quaddlefen.net"));
    assert.equal(bot.log.match(/signed in/g).length, 1);
    const { out } = await roomwarden(["scan", "quaddlefen.net"], { cwd: bot.folder.path });
    assert.match(out, /^blocked\n/);
  });

  await t.step("promtool accepts the metrics, which name nobody", async () => {
    const input = await (await fetch(`${bot.url}/metrics`)).text();
    const { status, stderr } = spawnSync("promtool", ["check", "metrics"], { input });
    assert.equal(status, 0, String(stderr));
    assert.match(input, /^roomwarden_link_verdicts_total\{verdict="blocked"\} 1$/m);
    assert.match(input, /^roomwarden_process_cpu_seconds_total (?!0$)\d/m);
    assert.ok(input.includes(`roomwarden_room_removals_total{room_id="${room}"} 1\n`));
    // A room's ID may end in its server's name.
    const rest = input.replaceAll(`room_id="${room}"`, "");
    assert.doesNotMatch(rest, /^(?!#|roomwarden_|$)|localhost|quaddlefen/m);
  });

  await t.step("SIGHUP swaps in a good config, and keeps the old one over a bad one", async () => {
    await bot.reload({ metrics: { token: "scrape-token" }, http: { listen: "127.0.0.1:1" } });
    assert.match(bot.log, /need a restart keys=http.listen/);
    const scrape = async (token) =>
      (await fetch(`${bot.url}/metrics`, { headers: { authorization: `Bearer ${token}` } })).status;
    assert.deepEqual([await scrape("wrong"), await scrape("scrape-token")], [401, 200]);

    bot.write("roomwarden.yaml", "links:\n  warn_coldown: 5\n");
    bot.process.signal("SIGHUP");
    await bot.logged(/not reloaded.*roomwarden.yaml:2.*warn_cooldown/);
    await community.removed(await member.say(room, "zorvenix.com"));
    bot.configure({});
  });

  await t.step("a second process on the same data is refused", async () => {
    const { code, err } = await roomwarden(["serve"], { cwd: bot.folder.path });
    assert.equal(code, 1);
    assert.match(err, /already using/);
  });

  await t.step("no secret is in the log, and no user ID in the database", async () => {
    assert.equal(await bot.stop(), 0);
    assert.doesNotMatch(bot.log, new RegExp(`syt_|salt-of|${community.synapse.sharedSecret}`));
    for (const { name, isFile } of Deno.readDirSync(bot.path("data"))) {
      if (isFile) {
        assert.doesNotMatch(await Deno.readTextFile(bot.path(`data/${name}`)), /@mod|@member|syt_/);
      }
    }
  });
});

Deno.test("without credentials it serves HTTP and says what it waits for", async () => {
  await using bot = new TestBot({ binary: true, config: { log: { format: "json" } } });
  await bot.launch();
  await bot.logged(/waiting for matrix_auth/);
  assert.equal((await fetch(`${bot.url}/healthz`)).status, 200);
  const ready = await fetch(`${bot.url}/readyz`);
  assert.equal(ready.status, 503);
  assert.match(await ready.text(), /matrix_auth/);
  for (const line of bot.log.trim().split("\n")) assert.ok(JSON.parse(line).level);

  const { url, sharedSecret } = await synapse();
  const user_id = "@late:localhost";
  await bot.reload({
    matrix: { homeserver: url, user_id, registration_shared_secret: sharedSecret },
  });
  await bot.ready();
});

Deno.test("with the homeserver down it keeps trying, and says why", async () => {
  await using own = await startSynapse();
  await using community = await Community.start(own, { binary: true });
  const { bot, member, room } = community;
  await own.pause();
  await bot.stop();
  await bot.launch();
  await until("the reason", async () => {
    const response = await fetch(`${bot.url}/readyz`).catch(() => undefined);
    return /cannot sync with .*refused/is.test(await response?.text());
  });
  await own.resume();
  await community.removed(await member.say(room, "https://zorvenix.com"));
});
