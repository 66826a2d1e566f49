import { type Command, defineCommand } from "../commands/define.ts";
import type { Core } from "../core/core.ts";
import { bullets, lines, type Rich } from "../text/rich.ts";
import type { Library } from "./library.ts";
import type { Desk } from "./review/desk.ts";
import type { Subscriptions } from "./subscriptions.ts";
import { linkTexts } from "./texts.ts";

/** `!stats` and `!reloadlists`, which both tell what the lists hold. */
export function statsCommands(
  core: Core,
  library: Library,
  desk: Desk,
  subscriptions: Subscriptions,
): Command[] {
  const t = core.texts(linkTexts);

  /** Problems name paths on the server, so they are for moderators. */
  function report(reader: string): Rich {
    const { counts, files, problems } = library.lists;
    const decided = [...library.decisions.all.values()].filter(({ kind }) => kind).length;
    const failures = Array.from(subscriptions.failures, ([name, why]) => t.fetchFailed(name, why));
    return lines(
      t.counts("blocked", counts.blocked),
      t.counts("allowed", counts.allowed),
      t.decisionsAndReviews(decided, desk.open.length),
      files.length > 0 && bullets(files.map(t.fileRow)),
      ...core.access.isModerator(reader) ? [...problems, ...failures] : [],
    );
  }

  return [
    defineCommand({
      name: "stats",
      aliases: ["liststats"],
      summary: () => t.statsSummary,
      permission: "links.read",
      args: {},
      run: (_, { sender, reply }) => reply(report(sender)),
    }),
    defineCommand({
      name: "reloadlists",
      summary: () => t.reloadlistsSummary,
      permission: "links.edit",
      args: {},
      async work(_, { sender }) {
        await library.refresh();
        return lines(t.reloaded, report(sender));
      },
    }),
  ];
}
