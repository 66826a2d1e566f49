import assert from "node:assert/strict";
import { until } from "../../scripts/rig/until.ts";
import { Community, sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();

function levelBecomes({ moderator }, room, user, level) {
  return until(`level ${level}`, async () => await moderator.levelOf(room, user.userId) === level);
}

for (const version of [9, 12]) {
  Deno.test(`a timed mute ends across kill -9, with the earlier level (version ${version})`, async () => {
    await using community = await Community.start(synapse(), { binary: true, version });
    const { bot, member, moderator, room } = community;
    await moderator.setLevel(room, member.userId, 10);
    const pill = `<a href="https://matrix.to/#/${member.userId}">A Member</a>`;
    const answer = await community.ask({
      msgtype: "m.text",
      body: "!mute A Member -t 4s",
      format: "org.matrix.custom.html",
      formatted_body: `!mute ${pill} -t 4s`,
    });
    await bot.stop("SIGKILL");
    assert.equal(answer, `Muted ${member.userId} for 4s in Lobby.`);
    await assert.rejects(member.say(room, "hello?"), { status: 403 });
    await bot.start();
    await levelBecomes(community, room, member, 10);
  });
}

Deno.test("mutes", async (t) => {
  await using community = await Community.start(synapse());
  const { bot, botId, member, moderator, room, modRoom } = community;
  const other = await community.newRoom({ name: "Other" });
  const users = async (at) => (await moderator.state(at, "m.room.power_levels")).users;
  const spam = async (user, times) => {
    for (let count = 0; count < times; count++) await user.say(room, "https://zorvenix.com");
    await community.settled();
  };

  await t.step("!mute is global, takes minutes, and !unmute leaves no entry behind", async () => {
    assert.match(
      await community.ask(`!mute ${member.userId}`),
      /for 1h in (Lobby, Other|Other, Lobby)/,
    );
    assert.match(await community.ask(`!mute ${member.userId} -t 90`), /for 1h 30m/);
    assert.match(await community.ask(`!mute ${member.userId} -t 0`), /until further notice/);
    assert.equal((await users(other))[member.userId], -1);
    assert.equal((await users(modRoom))[member.userId], undefined);
    assert.match(await community.ask(`!forget ${member.userId}`), /mute or ban is kept/);
    assert.match(await community.ask(`!unmute ${member.userId}`), /^Unmuted/);
    assert.deepEqual(await users(room), { [botId]: 100, [moderator.userId]: 100 });
    assert.match(await community.ask(`!unmute ${member.userId}`), /isn't muted/);
    assert.equal(await bot.metric("roomwarden_active_mutes"), 0);
  });

  await t.step("a level that someone changed meanwhile is left", async () => {
    await community.ask(`!mute ${member.userId} ${room}`);
    await moderator.setLevel(room, member.userId, 20);
    assert.match(await community.ask(`!unmute ${member.userId}`), /changed their level since/);
    assert.equal((await users(room))[member.userId], 20);
  });

  await t.step("auto-mute is off by default, and otherwise comes at the threshold", async () => {
    await spam(member, 6);
    assert.equal((await users(room))[member.userId], 20);
    await bot.reload({
      links: { mute_enabled: true, mute_threshold: 3, mute_duration_minutes: 7 },
    });
    const spammer = await community.newcomer();
    await spam(spammer, 2);
    await bot.restart();
    assert.equal((await users(room))[spammer.userId], undefined);
    await spam(spammer, 1);
    for (const at of [room, other]) assert.equal((await users(at))[spammer.userId], -1);
    await community.hears(/I muted .* for 7m after what they posted in Lobby/, modRoom);
  });

  await t.step("strikes outside mute_window_minutes don't count", async () => {
    await bot.reload({ links: { mute_threshold: 2, mute_window_minutes: "1s" } });
    const slow = await community.newcomer();
    await spam(slow, 1);
    await new Promise((resolve) => setTimeout(resolve, 1100));
    await spam(slow, 1);
    assert.equal((await users(room))[slow.userId], undefined);
  });

  await t.step("without global_mute it holds in one room", async () => {
    await bot.reload({ links: { global_mute: false, mute_threshold: 1 } });
    const local = await community.newcomer();
    await local.join(other);
    await spam(local, 1);
    assert.deepEqual([(await users(room))[local.userId], (await users(other))[local.userId]], [
      -1,
      undefined,
    ]);
  });

  await t.step("it says when it lacks the power, and won't mute a moderator", async () => {
    const weak = await community.newRoom({ name: "Weak", powerLevels: { [botId]: 50 } });
    const levels = await moderator.state(weak, "m.room.power_levels");
    await moderator.setState(weak, "m.room.power_levels", {
      ...levels,
      events: { "m.room.power_levels": 100 },
    });
    assert.match(
      await community.ask(`!mute ${member.userId} ${weak}`),
      /^I lack the power for that in Weak/,
    );
    assert.match(await community.ask(`!unmute ${member.userId} ${weak}`), /isn't muted/);
    assert.match(await community.ask(`!mute ${moderator.userId}`), /can't do that to/);
  });

  await t.step("mute_commands_enabled takes the commands away", async () => {
    await bot.reload({ links: { mute_commands_enabled: false } });
    await moderator.say(room, `!mute ${member.userId}`);
    assert.doesNotMatch(await community.ask("!help"), /!(un)?mute/);
    await community.settled();
    assert.equal((await users(room))[member.userId], 20);
  });
});
