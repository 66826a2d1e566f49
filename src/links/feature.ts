import type { Core } from "../core/core.ts";
import type { Feature } from "../core/feature.ts";
import { gauge } from "../core/metrics.ts";
import { reactionOf } from "../matrix/relations.ts";
import { Fetcher, type FetcherOptions } from "../net/fetcher.ts";
import { type LinkCounter, linkCounter } from "./counter.ts";
import { LinkGuard } from "./guard.ts";
import { Library } from "./library.ts";
import { listCommands } from "./list-commands.ts";
import { instrumentLists } from "./metrics.ts";
import { Previews } from "./previews.ts";
import { Remover } from "./removal.ts";
import { APPROVE, REJECT } from "./review/card.ts";
import { reviewCommands } from "./review/commands.ts";
import { Desk } from "./review/desk.ts";
import { Holds } from "./review/holds.ts";
import { Shelf } from "./review/shelf.ts";
import { Shorteners } from "./shorteners.ts";
import { statsCommands } from "./stats.ts";
import { type Muter, Strikes } from "./strikes.ts";
import { Subscriptions } from "./subscriptions.ts";
import { linkTexts } from "./texts.ts";

export interface LinksFeature extends Feature {
  openReviews(): { entry: string; messages: number; openedAt: number }[];
  counter: LinkCounter;
  reloadLists(): Promise<void>;
}

export function linksFeature(core: Core, muter: Muter, outside: FetcherOptions): LinksFeature {
  const t = core.texts(linkTexts);
  const allowNetworks = (): readonly string[] => core.config().links.fetch_allow_networks;
  const fetcher = new Fetcher({ ...outside, allowNetworks });
  const library = new Library(core);
  const subscriptions = new Subscriptions(core, library, fetcher);
  const previews = new Previews(core, library, fetcher);
  const shorteners = new Shorteners(core, fetcher, library.match);
  const strikes = new Strikes(core, muter);
  const remover = new Remover(core, strikes);
  const shelf = new Shelf(core.store);
  const desk = new Desk(core, library);
  const holds = new Holds({ core, library, shelf, desk, remover });
  const guard = new LinkGuard({ core, library, remover, holds, shorteners });
  instrumentLists(core, library, subscriptions);
  library.onChange = (by) => holds.reconcile(by);
  gauge(core, "roomwarden_open_reviews", "Domains that await a decision.", () => desk.open.length);

  return {
    name: "links",
    openReviews() {
      const counts = shelf.tally();
      return desk.open.map(({ question: { entry }, openedAt }) => ({
        entry,
        messages: counts.get(entry) ?? 0,
        openedAt,
      }));
    },
    counter: linkCounter({ core, library, desk, shelf, holds }),
    reloadLists: () => library.refresh(),
    commands: [
      ...listCommands(core, library),
      ...statsCommands(core, library, desk, subscriptions),
      ...reviewCommands(core, desk, shelf),
      ...previews.commands(),
    ],
    async load() {
      for (const part of [library, strikes, shelf, desk, previews]) await part.load();
      await subscriptions.schedule();
    },
    async reconfigure() {
      await library.refresh();
      await subscriptions.schedule();
    },
    guard: (message) => guard.check(message),
    answer: (message) => previews.offer(message),
    observe(event) {
      const { targetId, key } = reactionOf(event) ?? {};
      if (!targetId || (key !== APPROVE && key !== REJECT) || event.sender === core.self) return [];
      const review = core.places.isModerationRoom(event.roomId) && desk.byCard(targetId);
      return review && core.access.may(event.sender, "links.review") &&
        holds.decide(review, key === APPROVE ? "allowed" : "blocked", event.sender);
    },
    moved: ({ change, roomId }) =>
      change === "joined" && core.places.isModerationRoom(roomId) && desk.sweep(Date.now()),
    // Files may have changed while the bot was down, so this looks for new verdicts too.
    sweep: async (
      now,
    ) => [strikes.sweep(now), shelf.sweep(now), desk.sweep(now), await holds.reconcile()],
    status() {
      const decided = [...library.decisions.all.values()];
      const total = (kind: "blocked" | "allowed"): number =>
        Object.values(library.lists.counts[kind]).reduce((sum, count) => sum + count) +
        decided.filter((decision) => decision.kind === kind).length;
      return [t.listsStatus(total("blocked"), total("allowed"), desk.open.length)];
    },
    forget: (userId) =>
      Promise.resolve({ effects: [strikes, shelf, desk].map((part) => part.forget(userId)) }),
  };
}
