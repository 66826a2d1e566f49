import assert from "node:assert/strict";
import { startBuilder } from "../support/builder.ts";
import { sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();

for (const version of ["11", "12"]) {
  Deno.test(`a community is built by chat alone, on room version ${version}`, async () => {
    const config = { community: { room_version: version, admin_command_max_duration: "5s" } };
    await using community = await startBuilder(synapse(), { binary: true, config });
    const { boss, bot } = community;

    await community.run(
      "!role_category add Access none",
      "!role add Member 🏠 Access",
      "!role add Steward 🔑 Access",
      "!role permit Steward admin",
      "!role_category add Interests none",
      "!role add Gardener 🌱 Interests",
      "!role add Painter 🖌️ Interests",
    );
    const [space, welcome] = await community.add('!space add "Otter Club" private Member');
    const [hobbies] = await community.add(`!space add Hobbies space none ${space}`);
    const [hall] = await community.add('!room add Hall space none "otter club"');
    const [studio] = await community.add("!room add Studio private Painter Hobbies");
    assert.equal((await boss.state(space, "m.room.create")).room_version, version);
    assert.deepEqual(await boss.state(hobbies, "m.space.child", studio), { via: ["localhost"] });
    await community.run("!role_category menu Interests Hall What are you into?");
    const menu = await community.hears(/^What are you into\?\n🌱 Gardener\n🖌️ Painter/, hall);

    const newcomer = await community.user("newcomer");
    await newcomer.join(welcome);
    for (const closed of [space, hall, studio]) {
      await assert.rejects(newcomer.join(closed), { status: 403 });
    }
    await community.ask(`!validate ${newcomer.userId}`, {
      room: welcome,
      answer: /is welcome in Otter Club/,
    });
    for (const open of [space, hall, hobbies]) await newcomer.join(open);

    // This client leaves out the variation selector.
    const reaction = await newcomer.react(hall, menu.event_id, "🖌");
    await community.becomes(studio, newcomer, "invite");
    await newcomer.join(studio);
    await bot.restart();
    await newcomer.redact(hall, reaction);
    await community.becomes(studio, newcomer, "leave");

    await community.run(`!role assign ${newcomer.userId} Steward ${space}`);
    assert.match(
      await community.ask("!admin 1h", { by: newcomer, room: hall }),
      /level 50 here for 5s/,
    );
    await bot.stop("SIGKILL");
    assert.equal(await boss.levelOf(hall, newcomer.userId), 50);
    await bot.start();
    await community.reaches(hall, newcomer, 0);

    await community.run(`!role unassign ${newcomer.userId} Member ${space}`);
    for (const closed of [space, hall, hobbies]) await community.becomes(closed, newcomer, "leave");
    assert.equal(await boss.membership(welcome, newcomer.userId), "join");
    assert.match(await community.ask("!community check"), /The server matches/);
  });
}
