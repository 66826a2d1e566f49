import assert from "node:assert/strict";
import { startNio } from "../../scripts/rig/nio.ts";
import { startSynapse } from "../../scripts/rig/synapse.ts";

Deno.test("two matrix-nio clients", async (t) => {
  await using synapse = await startSynapse();
  const owner = await synapse.register("alice");
  await using alice = await startNio(owner);
  await using bob = await startNio(await synapse.register("bob"));
  const seenBy = async (client, room, eventId) =>
    (await client.timeline(room)).find((event) => event.event_id === eventId);

  for (const version of [11, 12]) {
    const room = await owner.createRoom({ version, encrypted: true, invite: [bob.userId] });
    await bob.join(room);

    await t.step(`read each other in version ${version}, and the server cannot`, async () => {
      const greeting = await alice.say(room, "grüezi");
      const answer = await bob.send(room, "org.example.answer", { value: 42 });
      assert.equal((await owner.event(room, greeting)).type, "m.room.encrypted");
      const { content, decrypted } = await seenBy(bob, room, greeting);
      assert.deepEqual([content.body, decrypted], ["grüezi", true]);
      assert.deepEqual((await seenBy(alice, room, answer)).content, { value: 42 });

      await owner.redact(room, answer);
      assert.deepEqual((await seenBy(bob, room, answer)).content, {});
    });

    await t.step(`read a message in version ${version} once its key is shared`, async () => {
      const late = await alice.say(room, "late", { withholdKey: true });
      const prompt = await alice.say(room, "prompt");
      assert.equal((await seenBy(bob, room, prompt)).content.body, "prompt");
      assert.equal((await seenBy(bob, room, late)).type, "m.room.encrypted");
      await alice.shareWithheldKeys();
      assert.equal((await seenBy(bob, room, late)).content.body, "late");
    });
  }

  await t.step("refuse to send in the clear", async () => {
    await assert.rejects(alice.say(await owner.createRoom(), "hello"), /is not encrypted/);
  });
});
