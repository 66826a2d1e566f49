import assert from "node:assert/strict";
import { startBuilder } from "../support/builder.ts";
import { sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();

Deno.test("lockdown", async (t) => {
  await using community = await startBuilder(synapse(), { version: 12 });
  const { bot, botId, boss, member, room, modRoom } = community;
  const stateOf = (at = room) =>
    Promise.all(["power_levels", "join_rules"].map((type) => boss.state(at, `m.room.${type}`)));
  const { events_default: _, ...levels } = (await stateOf())[0];
  await boss.setState(room, "m.room.power_levels", {
    ...levels,
    invite: 0,
    events: { ...levels.events, "m.reaction": 0 },
  });
  const before = await stateOf();
  const old = await member.say(room, "hello");

  await t.step(
    "it closes joins, messages, reactions and invitations, and restores exactly",
    async () => {
      assert.match(await community.ask("!lockdown"), /Name a room/);
      assert.match(
        await community.ask("!lockdown", { room }),
        /^Locked down Lobby until further notice/,
      );
      const outsider = await community.user("outsider");
      for (
        const attempt of [
          () => member.say(room, "hi"),
          () => member.react(room, old, "👍"),
          () => outsider.join(room),
          () => member.invite(room, outsider.userId),
        ]
      ) {
        await assert.rejects(attempt, { status: 403 });
      }
      await community.run(`!lockdown ${room}`);
      assert.match(await community.ask("!unlock"), /^Unlocked Lobby/);
      assert.deepEqual(await stateOf(), before);
      assert.match(await community.ask("!unlock all"), /Nothing is locked/);
    },
  );

  await t.step("what others changed meanwhile stays", async () => {
    await community.run("!lockdown all", `!mute ${member.userId}`);
    await boss.setState(room, "m.room.join_rules", { join_rule: "knock" });
    await community.run("!unlock all");
    const [levels, joinRules] = await stateOf();
    assert.deepEqual(levels, { ...before[0], users: { ...before[0].users, [member.userId]: -1 } });
    assert.deepEqual(joinRules, { join_rule: "knock" });
  });

  await t.step(
    "a timed one ends across a restart, and a repair doesn't open the room early",
    async () => {
      const [hall] = await community.add("!room add Hall public none");
      const open = await stateOf(hall);
      await community.run(`!lockdown ${hall} 1h`);
      assert.match(await community.ask("!community repair"), /The server matches/);
      assert.match(await community.ask("!room visibility Hall private"), /is locked down/);
      await community.run(`!lockdown ${hall} 1s`);
      await bot.restart();
      await community.hears(/lockdown of Hall is over/, modRoom);
      await community.settled();
      assert.deepEqual(await stateOf(hall), open);
    },
  );

  await t.step("without the power it says so, and nothing counts as locked", async () => {
    const weak = await community.newRoom({ name: "Weak", powerLevels: { [botId]: 10 } });
    assert.match(await community.ask(`!lockdown ${weak}`), /^I lack the power .* Weak/);
    assert.doesNotMatch(await community.ask("!status"), /locked down/);
  });
});
