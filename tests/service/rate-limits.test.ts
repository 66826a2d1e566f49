import assert from "node:assert/strict";
import { startFaultProxy } from "../../scripts/rig/fault-proxy.ts";
import { until } from "../../scripts/rig/until.ts";
import { roomwarden } from "../support/cli.ts";
import { Community, sharedSynapse } from "../support/community.ts";

const token = "token-of-the-appservice";
const synapse = sharedSynapse({
  rateLimits: "default",
  appservice: { token, userRegex: "@warden.*" },
});

async function raid(community, accounts, messages) {
  const raiders = await Promise.all(
    Array.from({ length: accounts }, () => community.newcomer("raider")),
  );
  await Promise.all(raiders.map(async (raider) => {
    for (let count = 0; count < messages; count++) {
      await raider.say(community.room, "https://zorvenix.com").catch((error) =>
        assert.equal(error.status, 403)
      );
    }
  }));
  return raiders;
}

const redactions = async ({ moderator, room }) =>
  (await moderator.timeline(room)).filter(({ type }) => type === "m.room.redaction");

Deno.test("under default limits, 20 spammers are muted ahead of the waiting redactions", async () => {
  const config = { links: { mute_enabled: true } };
  await using community = await Community.start(synapse(), { binary: true, config });
  const { bot, botId, moderator, room } = community;
  const raiders = await raid(community, 20, 5);
  await until("all to be muted", async () => {
    const { users } = await moderator.state(room, "m.room.power_levels");
    return raiders.every(({ userId }) => users[userId] === -1);
  }, { timeoutMs: 60_000 });

  const deeds = (await moderator.timeline(room)).filter(({ sender }) => sender === botId).map((
    { type },
  ) => type);
  const count = (type) => deeds.filter((deed) => deed === type).length;
  assert.ok(count("m.room.power_levels") <= 5, `${count("m.room.power_levels")} level writes`);
  assert.ok(
    count("m.room.redaction") <= 20,
    `${count("m.room.redaction")} of 100 redactions went first`,
  );
  assert.ok(await bot.metric("roomwarden_outbox_depth") >= 80);

  assert.match(
    await community.ask("!status", { answer: /uptime/ }),
    /rate-limiting me.*matrix.appservice_token/,
  );
  const { out } = await roomwarden(["doctor"], { cwd: bot.folder.path });
  assert.match(out, /has throttled the bot \d+ times.*matrix.appservice_token/);

  await bot.reload({ matrix: { appservice_token: token } });
  await until("the rest to go", async () => (await redactions(community)).length === 100);
});

Deno.test("with the appservice's token nothing is limited, and a wrong one only costs speed", async () => {
  await using proxy = await startFaultProxy((await synapse()).url);
  const config = { matrix: { homeserver: proxy.url, appservice_token: token } };
  await using community = await Community.start(synapse(), { config });
  const { bot, member, room } = community;
  await raid(community, 8, 5);
  await until("all to go", async () => (await redactions(community)).length === 40);
  assert.ok(proxy.log.every(({ status }) => status !== 429));

  await bot.reload({ matrix: { appservice_token: "not-the-token" } });
  await community.removed(await member.say(room, "https://zorvenix.com"));
  assert.match(
    await community.ask("!status", { answer: /uptime/ }),
    /refuses matrix.appservice_token/,
  );
  assert.equal((await roomwarden(["doctor"], { cwd: bot.folder.path })).code, 1);
});
