import assert from "node:assert/strict";
import { until } from "../../scripts/rig/until.ts";
import { answerCard, cardFor } from "../support/cards.ts";
import { Community, sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();

Deno.test("room upgrades", async (t) => {
  await using community = await Community.start(synapse(), { version: 10 });
  const { bot, botId, member, moderator } = community;
  const upgrade = async (room) =>
    (await moderator.request("POST", `/rooms/${room}/upgrade`, { new_version: "12" }))
      .replacement_room;
  const muted = await community.newcomer();
  await community.ask(`!mute ${muted.userId} -t 0`);
  await community.removed(await member.say(community.room, "before https://held.example"));
  await cardFor(community, "held.example");
  await bot.reload({ rooms: { [community.room]: { links: { unknown: "allow" } } } });

  await t.step("a protected room keeps its settings and its mutes", async () => {
    await bot.stop();
    const room = community.room = await upgrade(community.room);
    await bot.start();
    await community.joined(room);
    await member.join(room);
    await community.removed(await member.say(room, "https://zorvenix.com"));
    assert.ok(await community.stays(await member.say(room, "https://unknown.example")));
    assert.equal(await moderator.levelOf(room, muted.userId), -1);
    await community.ask(`!unmute ${muted.userId}`);
    assert.equal(await moderator.levelOf(room, muted.userId), 0);
  });

  await t.step(
    "the moderation room keeps its role and its open cards, across a restart",
    async () => {
      community.modRoom = await upgrade(community.modRoom);
      await community.admit(community.modRoom);
      await cardFor(community, "held.example");
      await bot.restart();
      await answerCard(community, "held.example", "✅");
      await community.hears(/approved\):\nbefore/);
    },
  );

  await t.step("a tombstone that names an unrelated room doesn't recruit the bot", async () => {
    const [old, elsewhere] = [await community.newRoom(), await member.createRoom({ public: true })];
    await moderator.setState(old, "m.room.tombstone", {
      body: "moved",
      replacement_room: elsewhere,
    });
    await community.hears(/isn't its upgrade/, community.modRoom);
    await until(
      "the bot to leave",
      async () => await member.membership(elsewhere, botId) === "leave",
    );
  });
});
