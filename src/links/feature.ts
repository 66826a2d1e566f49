import { Counter } from "prom-client";
import type { Core } from "../core/core.ts";
import type { Feature } from "../core/feature.ts";
import { judge, linksIn, verdictOf } from "./judge.ts";
import { Library } from "./library.ts";
import { listCommands } from "./list-commands.ts";
import { Remover } from "./removal.ts";
import { settingsFor } from "./settings.ts";
import { linkTexts } from "./texts.ts";

export function linksFeature(core: Core): Feature {
  const t = core.texts(linkTexts);
  const library = new Library(core);
  const remover = new Remover(core);
  const verdicts = new Counter({
    name: "roomwarden_link_verdicts_total",
    help: "Messages with links, by verdict.",
    labelNames: ["verdict"],
    registers: [core.metrics],
  });

  return {
    name: "links",
    commands: listCommands(core, library),
    async load() {
      await library.decisions.load();
      await library.reload();
    },
    reconfigure: () => library.reload(),
    guard(message) {
      const links = linksIn(message);
      if (links.length === 0) return [];
      const { exempt_moderators } = settingsFor(core, message.roomId);
      if (exempt_moderators && core.access.isModerator(message.sender)) return [];
      const judgement = judge(links, library.match);
      verdicts.inc({ verdict: verdictOf(judgement) });
      return judgement.blocked.length > 0 && remover.remove(message, judgement.blocked);
    },
    status() {
      const total = (counts: Record<string, number>): number =>
        Object.values(counts).reduce((sum, count) => sum + count);
      const { blocked, allowed } = library.lists.counts;
      return [t.listsStatus(total(blocked), total(allowed))];
    },
  };
}
