import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { BINARY } from "../../scripts/rig/bot-process.ts";
import { startFaultProxy } from "../../scripts/rig/fault-proxy.ts";
import { until } from "../../scripts/rig/until.ts";
import { roomwarden } from "../support/cli.ts";
import { Community, sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();
const SPAM = "prizes at https://zorvenix.com";

async function behindProxy(options = {}) {
  const proxy = await startFaultProxy((await synapse()).url);
  const config = {
    ...options.config,
    matrix: { homeserver: proxy.url, ...options.config?.matrix },
  };
  return [proxy, await Community.start(synapse(), { ...options, config })];
}

const reports = async (community, pattern) =>
  (await community.bodies(community.modRoom)).filter((body) => pattern.test(body)).length;

Deno.test("gaps", async (t) => {
  const started = await behindProxy({ config: { matrix: { stale_after: "1s" } } });
  await using proxy = started[0];
  await using community = started[1];
  const { bot, member, moderator, room, modRoom } = community;
  const chatter = (at) =>
    Promise.all(Array.from({ length: 110 }, (_, index) => member.say(at, `chat ${index}`)));
  await community.settled();

  await t.step("a backlog is moderated in order, but stale chat gets no answer", async () => {
    await bot.stop();
    const early = await member.say(room, SPAM);
    await member.say(room, "!status");
    await moderator.say(modRoom, "!block first.example");
    await moderator.say(modRoom, "!allow first.example");
    await chatter(room);
    await Promise.all(Array.from({ length: 100 }, () => moderator.say(modRoom, "chat")));
    await new Promise((resolve) => setTimeout(resolve, 1000));
    await bot.start();
    await community.removed(early);
    await community.settled();
    assert.ok(proxy.log.some(({ path }) => path.includes("/messages")));
    assert.deepEqual(await community.bodies(), []);
    assert.match(await community.ask("!urlstatus first.example"), /is allowed/);
  });

  await t.step(
    "one that can't be fetched holds up nothing, and is made up after a restart",
    async () => {
      await bot.stop();
      const hidden = await member.say(room, SPAM);
      await chatter(room);
      proxy.fault = ({ path }) => path.includes("/messages") ? { status: 500 } : undefined;
      await bot.start();
      await community.removed(await member.say(room, SPAM));
      assert.ok(await community.stays(hidden));
      await bot.stop();
      proxy.fault = () => undefined;
      await bot.start();
      await community.removed(hidden);
    },
  );

  await t.step("in a room that was joined meanwhile, the gap begins at the join", async () => {
    const late = await moderator.createRoom({
      public: true,
      powerLevels: { [community.botId]: 100 },
    });
    await member.join(late);
    await bot.stop();
    const before = await member.say(late, SPAM);
    const admin = await community.synapse.register("gap-admin", { admin: true });
    await admin.request("POST", `/_synapse/admin/v1/join/${late}`, { user_id: community.botId });
    const after = await member.say(late, SPAM);
    await chatter(late);
    await bot.start();
    await community.removed(after, late);
    assert.ok(await community.stays(before, late));
  });
});

Deno.test("faults", async (t) => {
  const started = await behindProxy();
  await using proxy = started[0];
  await using community = started[1];
  const { bot, botId, member, moderator, room, modRoom } = community;
  const other = await community.newRoom({ name: "Other" });

  await t.step("a room whose requests hang or fail holds up no other", async () => {
    const third = await community.newRoom();
    const isFor = (path, at) => path.includes("/redact/") && decodeURIComponent(path).includes(at);
    proxy.fault = ({ path }) =>
      isFor(path, third) ? "hang" : isFor(path, room) ? { status: 500 } : undefined;
    for (let count = 0; count < 20; count++) await member.say(third, SPAM);
    const stuck = await member.say(room, SPAM);
    await community.removed(await member.say(other, SPAM), other);
    await community.hears(/blocked link/, other);
    proxy.fault = () => undefined;
    await community.removed(stuck);
    await bot.restart();
    await community.settled();
  });

  await t.step("lost power is reported once, and made up for when it returns", async () => {
    const weak = await community.newRoom({ name: "Weak", powerLevels: {} });
    const spam = [await member.say(weak, SPAM), await member.say(weak, SPAM)];
    await community.hears(/lack the power to remove a message in Weak/, modRoom);
    const { code, out } = await roomwarden(["doctor"], { cwd: bot.folder.path });
    assert.match(
      out,
      /problem +room "Weak" +the bot can't remove messages; raise its level from 0 to 50/,
    );
    assert.match(out, /ok +room "Lobby"/);
    assert.equal(code, 1);
    await bot.restart();
    assert.match(await community.ask("!status"), /can't remove messages in Weak/);
    assert.deepEqual(await community.bodies(weak), []);
    await moderator.setLevel(weak, botId, 50);
    for (const id of spam) await community.removed(id, weak);
    assert.equal(await reports(community, /lack the power/), 1);
    assert.equal((await roomwarden(["doctor"], { cwd: bot.folder.path })).code, 0);
  });

  await t.step("a kick is reported once, and an invitation undoes it", async () => {
    const brief = await community.newRoom({ name: "Brief", powerLevels: { [botId]: 50 } });
    await moderator.request("POST", `/rooms/${brief}/kick`, { user_id: botId });
    await community.hears(/removed me from Brief/, modRoom);
    const meanwhile = await member.say(brief, SPAM);
    await community.admit(brief);
    await community.removed(await member.say(brief, SPAM), brief);
    assert.ok(await community.stays(meanwhile, brief));
    assert.equal(await reports(community, /removed me/), 1);
  });

  await t.step("malformed events, and a feature that throws, harm only themselves", async () => {
    const odd = [null, 5, [], {}, "x", { "m.in_reply_to": 5, key: {} }];
    for (const value of odd) {
      for (const type of ["m.sticker", "m.room.encrypted", "m.poll.start"]) {
        await member.send(room, type, {
          body: value,
          formatted_body: value,
          "m.new_content": value,
          "m.poll": value,
          session_id: value,
        });
      }
    }
    const { access } = bot.service.bot.core;
    access.isModerator = () => {
      delete access.isModerator;
      throw new Error("injected");
    };
    await member.say(room, SPAM);
    await community.removed(await member.say(room, SPAM));
    assert.equal(await bot.metric("roomwarden_feature_errors_total"), 1);
  });
});

Deno.test("a full disk is reported once, and nothing is lost", async () => {
  await using community = await Community.start(synapse(), { binary: true });
  const { bot, member, room, modRoom } = community;
  // A limit on file size fails writes as a full disk does, and needs no privileges.
  await bot.stop();
  await bot.start(["sh", "-c", 'trap "" XFSZ; exec "$0" "$@"', BINARY]);
  const limit = (size) =>
    assert.equal(spawnSync("prlimit", [`--pid=${bot.process.pid}`, `--fsize=${size}:`]).status, 0);
  await community.settled();
  limit(1);
  const spam = [await member.say(room, SPAM), await member.say(room, SPAM)];
  await community.hears(/can't write to my database/, modRoom);
  assert.match(await (await fetch(`${bot.url}/readyz`)).text(), /cannot write to the database/);
  limit("unlimited");
  for (const id of spam) await community.removed(id);
  await until("readiness", async () => (await fetch(`${bot.url}/readyz`)).ok);
  assert.equal(await reports(community, /can't write/), 1);
});
