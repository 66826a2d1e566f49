import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { seededRandom, startFaultProxy } from "../../scripts/rig/fault-proxy.ts";
import { until } from "../../scripts/rig/until.ts";
import { Community, sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();
const SEED = Number(Deno.env.get("SEED") ?? 20_261_220);

Deno.test("300 messages, through kill -9 and a faulty proxy: nothing lost, nothing twice", async () => {
  await using proxy = await startFaultProxy((await synapse()).url);
  // Without a cooldown each removal earns one warning, so a repeated or lost notice shows.
  const config = {
    matrix: { homeserver: proxy.url, encryption: true },
    links: { warn_cooldown: 0 },
  };
  await using community = await Community.start(synapse(), { binary: true, config });
  const { bot, botId, moderator, room } = community;
  const users = await Promise.all(Array.from({ length: 10 }, () => community.newcomer()));
  await community.settled();

  const faults = seededRandom(SEED);
  proxy.fault = () =>
    faults.chance(0.15)
      ? faults.pick([
        { status: 429, retryAfterMs: 50 },
        { status: 502 },
        "drop-reply",
        "drop-reply",
      ])
      : undefined;

  const [bad, good] = [[], []];
  let sending = true;
  const sent = (async () => {
    for (let index = 0; index < 300; index++) {
      const isBad = index % 3 === 0;
      const user = users[index % users.length];
      (isBad ? bad : good).push(
        await user.say(room, `${index} https://${isBad ? "zorvenix.com" : "plimbury.org"}`),
      );
      await sleep(40);
    }
  })().finally(() => sending = false);

  // Every other kill waits for a write to be under way, which is where a repeat would come from.
  const moments = seededRandom(SEED + 1);
  const writes = () => proxy.log.filter(({ path }) => /\/(send|redact)\//.test(path)).length;
  for (let kills = 0; sending || kills < 8; kills++) {
    const before = writes();
    if (kills % 2 === 0) await sleep(moments.between(200, 2500));
    else await until("a write", () => writes() > before || !sending, { timeoutMs: 120_000 });
    await sleep(moments.between(0, 40));
    await bot.stop("SIGKILL");
    await bot.launch();
  }
  await sent;

  const ours = async (type) =>
    (await moderator.timeline(room)).filter((it) => it.sender === botId && it.type === type);
  await until(
    "every bad message to go",
    async () => (await ours("m.room.redaction")).length >= 100,
    { timeoutMs: 180_000 },
  );
  proxy.fault = () => undefined;
  await bot.ready();
  await community.settled();

  const redacted = (await ours("m.room.redaction")).map(({ content }) => content.redacts);
  assert.deepEqual(redacted.toSorted(), bad.toSorted());
  const warned = (await ours("m.room.message")).flatMap(({ content }) => content.body.split("\n"));
  for (const { userId } of users) {
    assert.equal(warned.filter((line) => line.startsWith(`${userId},`)).length, 10);
  }
  assert.equal(good.length, 200);
  for (const fault of [429, 502, "drop-reply"]) {
    assert.ok(proxy.log.some((request) => (request.fault?.status ?? request.fault) === fault));
  }
});
