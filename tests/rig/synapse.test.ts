import assert from "node:assert/strict";
import { startFaultProxy } from "../../scripts/rig/fault-proxy.ts";
import { startSynapse } from "../../scripts/rig/synapse.ts";
import { User } from "../../scripts/rig/user.ts";

Deno.test("the rig's Synapse", async (t) => {
  await using synapse = await startSynapse();
  const alice = await synapse.register("alice");
  const bob = await synapse.register("bob");

  for (const version of [9, 12]) {
    await t.step(`hosts a conversation in a room of version ${version}`, async () => {
      const room = await alice.createRoom({
        version,
        invite: [bob.userId],
        powerLevels: { [bob.userId]: 10 },
      });
      assert.equal(await alice.membership(room, bob.userId), "invite");
      await bob.join(room);
      const kept = await bob.say(room, "one");
      const removed = await bob.say(room, "two");
      await alice.react(room, kept, "👍");
      await alice.redact(room, removed);

      assert.equal(await bob.isRedacted(room, kept), false);
      assert.equal(await bob.isRedacted(room, removed), true);
      const types = (await bob.timeline(room)).map(({ type }) => type);
      assert.equal(types[0], "m.room.create");
      assert.deepEqual(types.slice(-2), ["m.reaction", "m.room.redaction"]);
      assert.equal(await bob.state(room, "m.room.topic"), undefined);
      assert.equal(await bob.levelOf(room, alice.userId), version === 12 ? Infinity : 100);
      assert.equal(await bob.levelOf(room, bob.userId), 10);

      await alice.setLevel(room, bob.userId, -1);
      await assert.rejects(bob.say(room, "three"), { status: 403, errcode: "M_FORBIDDEN" });
    });
  }

  await t.step("keeps its data and address over a pause", async () => {
    const room = await alice.createRoom();
    const message = await alice.say(room, "before");
    await synapse.pause();
    await assert.rejects(alice.event(room, message), TypeError);
    await synapse.resume();
    assert.equal((await alice.event(room, message)).content.body, "before");
  });
});

Deno.test("default limits throttle a user's events, but not the appservice's", async () => {
  await using synapse = await startSynapse({
    rateLimits: "default",
    appservice: { token: "as-token", userRegex: "@bot:localhost" },
  });
  const bot = await synapse.register("bot");
  const room = await bot.createRoom();
  await using proxy = await startFaultProxy(synapse.url);
  const throttled = () => proxy.log.some(({ status }) => status === 429);

  const appservice = new User(proxy.url, bot.userId, "", "as-token");
  for (let n = 0; n < 15; n++) {
    await appservice.request("PUT", `/rooms/${room}/send/test/${n}?user_id=${bot.userId}`, {});
  }
  assert.equal(throttled(), false);

  const plain = new User(proxy.url, bot.userId, bot.password, bot.accessToken);
  for (let n = 0; n < 15 && !throttled(); n++) await plain.say(room, "again");
  assert.equal(throttled(), true);
  assert.equal(proxy.log.at(-1)?.status, 200, "the user waits, then sends");
});

Deno.test("a Synapse that cannot start says why", async () => {
  await assert.rejects(startSynapse({ config: { default_room_version: "none" } }), /room_version/);
});
