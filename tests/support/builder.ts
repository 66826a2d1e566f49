import { until } from "../../scripts/rig/until.ts";
import { Community } from "./community.ts";

/** A community whose moderator is a superuser, with shorthands for building it by chat. */
export async function startBuilder(synapse, { config = {}, ...options } = {}) {
  const community = await Community.start(synapse, { config, ...options });
  const { moderator: boss, modRoom, bot } = community;
  await bot.reload({ community: { superusers: [boss.userId] } });

  return Object.assign(community, {
    boss,
    /** Runs an `add` command, joins what it made, and gives the IDs in its reply. */
    async add(command) {
      const { content } = await community.exchange(command);
      const ids = Array.from(
        content.formatted_body.matchAll(/<code>(![^<]+)<\/code>/g),
        ([, id]) => id,
      );
      if (/⚠️/.test(content.body) || ids.length === 0) throw new Error(content.body);
      for (const id of ids) await boss.join(id);
      return ids;
    },
    async run(...commands) {
      for (const command of commands) {
        const answer = await community.ask(command);
        if (/⚠️ I|Usage:|failed/.test(answer)) throw new Error(`${command}: ${answer}`);
      }
    },
    /** Gives a command, says yes to its question, and returns both of the bot's messages. */
    async confirm(command, answer, { by = boss, room = modRoom, key = "✅" } = {}) {
      const question = await community.exchange(command, { by, room });
      await by.react(room, question.event_id, key);
      const reply = await until(`${answer} after the question`, async () => {
        const said = await community.said(room, by);
        return said.slice(said.findIndex(({ event_id }) => event_id === question.event_id) + 1)
          .find(({ content }) => answer.test(content.body));
      });
      return [question.content.body, reply.content.body];
    },
    becomes: (room, user, membership) =>
      until(
        `membership ${membership}`,
        async () => await boss.membership(room, user.userId) === membership,
      ),
    reaches: (room, user, level) =>
      until(`level ${level}`, async () => await boss.levelOf(room, user.userId) === level),
  });
}
