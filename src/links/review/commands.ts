import { type Command, defineCommand, Refusal } from "../../commands/define.ts";
import type { Core } from "../../core/core.ts";
import { bullets, lines } from "../../text/rich.ts";
import { linkTexts } from "../texts.ts";
import type { Desk } from "./desk.ts";
import type { Shelf } from "./shelf.ts";

const MOST_LISTED = 200;

export function reviewCommands(core: Core, desk: Desk, shelf: Shelf): Command[] {
  const t = core.texts(linkTexts);
  const pending = defineCommand({
    name: "pending",
    summary: () => t.pendingSummary,
    permission: "links.review",
    args: {},
    run(_, { reply }) {
      const { open } = desk;
      if (open.length === 0) return reply(t.nothingPending);
      const counts = shelf.tally();
      const rows = open.slice(0, MOST_LISTED).map(({ question: { entry }, openedAt }) =>
        t.pendingRow(entry, counts.get(entry) ?? 0, Date.now() - openedAt)
      );
      return reply(lines(t.pendingHeading(rows.length, open.length), bullets(rows)));
    },
  });
  const sendPending = defineCommand({
    name: "sendpending",
    summary: () => t.sendpendingSummary,
    permission: "links.review",
    args: {},
    run(_, { reply }) {
      if (!core.places.moderationRoom) throw new Refusal(t.nowhereToPost);
      const { effects, count } = desk.repost();
      return [
        reply(count === 0 ? t.nothingPending : t.reposting(count, desk.open.length)),
        effects,
      ];
    },
  });
  return [pending, sendPending];
}
