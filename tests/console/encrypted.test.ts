import assert from "node:assert/strict";
import { startNio } from "../../scripts/rig/nio.ts";
import { until } from "../../scripts/rig/until.ts";
import { Community, sharedSynapse } from "../support/community.ts";
import { http, request, signIn } from "./support.ts";

const synapse = sharedSynapse();

Deno.test("an encrypted !login gets an encrypted link, readable once its chat is accepted", async () => {
  await using community = await Community.start(synapse(), { encrypted: true, config: { http } });
  const { bot, botId, moderator, modRoom } = community;
  await using client = await startNio(moderator);
  const heard = (room, pattern) =>
    until(
      `the bot to say ${pattern}`,
      async () =>
        (await client.timeline(room)).find(({ sender, content }) =>
          sender === botId && pattern.test(content.body ?? "")
        ),
    );

  await client.say(modRoom, "!login");
  await heard(modRoom, /in a direct chat/);
  const { rooms } = await moderator.request("GET", "/sync");
  const [chat] = Object.keys(rooms.invite);
  await client.join(chat);
  const { decrypted, content } = await heard(chat, /link=/);
  assert.ok(decrypted);

  const headers = await signIn(bot.url, { link: /link=([\w-]+)/.exec(content.body)[1] });
  const { text } = await request(`${bot.url}/api/session`, { headers });
  assert.equal(JSON.parse(text).userId, moderator.userId);
});
