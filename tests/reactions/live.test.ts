import assert from "node:assert/strict";
import { until } from "../../scripts/rig/until.ts";
import { Community, sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();

const reactions = {
  antispam: { room: { max: 100 }, user: { max: 2 } },
  templates: {
    react: {
      type: "m.reaction",
      variables: { target: "{{ event.event_id }}" },
      content: { "m.relates_to": { rel_type: "m.annotation", event_id: "$${target}", key: "🦦" } },
    },
  },
  rules: {
    otter: { matches: "otter", template: "react" },
    ping: { matches: "ping", reply: "pong" },
    slow: { matches: "(a+)+$", reply: "aaa" },
    broken: { matches: "(", reply: "never" },
  },
};

Deno.test("reaction rules on a real homeserver", async (t) => {
  await using community = await Community.start(synapse(), { binary: true, config: { reactions } });
  const { bot, botId, member, moderator, room } = community;
  const pongs =
    async () => (await community.settled(),
      (await community.bodies()).filter((body) => body === "pong").length);

  await t.step("a reaction, a reply in its thread, and then the antispam limit", async () => {
    const root = await member.say(room, "I saw an otter");
    const reaction = await until(
      "a reaction",
      async () =>
        (await moderator.timeline(room)).find(({ type, sender }) =>
          type === "m.reaction" && sender === botId
        ),
    );
    assert.deepEqual(reaction.content["m.relates_to"], {
      rel_type: "m.annotation",
      event_id: root,
      key: "🦦",
    });
    await member.send(room, "m.room.message", {
      msgtype: "m.text",
      body: "ping",
      "m.relates_to": { rel_type: "m.thread", event_id: root },
    });
    assert.equal((await community.hears(/^pong$/)).content["m.relates_to"].event_id, root);
    await member.say(room, "ping");
    await until("the third hit", async () => await bot.metric("roomwarden_rule_hits_total") === 3);
    assert.equal(await pongs(), 1);
  });

  await t.step("a crash repeats no answer, and notices and removed messages get none", async () => {
    await bot.stop("SIGKILL");
    await bot.start();
    const user = await community.newcomer();
    await user.send(room, "m.room.message", { msgtype: "m.notice", body: "ping" });
    await community.removed(await user.say(room, "ping https://zorvenix.com"));
    assert.equal(await pongs(), 1);
  });

  await t.step("(a+)+$ against 50,000 letters leaves the bot working", async () => {
    const user = await community.newcomer();
    await user.say(room, `${"a".repeat(50_000)}!`);
    await community.removed(await user.say(room, "https://zorvenix.com"));
    await bot.logged(/a rule failed rule=slow/);
    await user.say(room, "ping");
    await until("an answer", async () => await pongs() === 2);
  });

  await t.step("!rules lists hits and problems, and !rules test sends nothing", async () => {
    assert.match(
      await community.ask("!rules"),
      /• otter: \d+ hits\n• ping: [1-9] hits\n• slow: 0 hits\n⚠️ the rule "broken"/,
    );
    assert.match(await community.ask("!rules test an otter"), /^otter would send m.reaction: .*🦦/);
    assert.match(await community.ask("!rules test nothing"), /No rule matches/);
  });

  await t.step("SIGHUP reloads them, and rooms can be named by alias", async () => {
    const other = await community.newRoom();
    await moderator.request("PUT", "/directory/room/%23ruled:localhost", { room_id: other });
    await bot.reload({
      reactions: { rules: { ping: { rooms: ["#ruled:localhost"], reply: "pang" } } },
    });
    const user = await community.newcomer();
    await user.join(other);
    for (const at of [room, other]) await user.say(at, "ping");
    await community.hears(/^pang$/, other);
    assert.ok(!(await community.bodies()).includes("pang"));
  });
});
