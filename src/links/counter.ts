import type { Core } from "../core/core.ts";
import type { Effects } from "../core/effects.ts";
import type { RoomEvent } from "../matrix/events.ts";
import { defang } from "./defang.ts";
import type { Library } from "./library.ts";
import { isSweeping, Listings, readEntry } from "./listings.ts";
import type { ListMatch, Lists, Verdict } from "./lists/mod.ts";
import { isListable, isWithheld } from "./review/card.ts";
import type { Desk } from "./review/desk.ts";
import type { Holds } from "./review/holds.ts";
import type { Shelf } from "./review/shelf.ts";

/** What a card shows, as data. */
export interface ShownReview {
  entry: string;
  defanged: string;
  messages: number;
  openedAt: number;
  expiresAt: number;
  isListable: boolean;
  isShort: boolean;
  imitates?: string;
  labelHost?: string;
  /** Its `text` is absent when it is withheld. */
  evidence?: { roomId: string; sender: string; removed: boolean; text?: string };
}

export interface Listing {
  entry: string;
  isSweeping: boolean;
  standing(): ListMatch | undefined;
  /** Nothing, if there was nothing to take off the list. */
  edit(edit: "list" | "unlist", kind: Verdict, actor: string): Promise<Effects>;
}

/** The reviews and the lists, for those who don't come through chat. */
export interface LinkCounter {
  reviews(limit: number): ShownReview[];
  /** Nothing, if no such review is open. */
  decide(entry: string, kind: Verdict, actor: string): Promise<Effects>;
  listing(typed: string): Listing | undefined;
  lists(): Pick<Lists, "files" | "problems" | "counts">;
  decisions(): { entry: string; kind: Verdict }[];
  assess(message: RoomEvent): { blocked: string[]; unknown: string[] };
}

export function linkCounter(
  { core, library, desk, shelf, holds }: {
    core: Core;
    library: Library;
    desk: Desk;
    shelf: Shelf;
    holds: Holds;
  },
): LinkCounter {
  const listings = new Listings(core, library);
  return {
    reviews(limit) {
      const counts = shelf.tally();
      return desk.open.slice(0, limit).map(
        ({ question, openedAt, expiresAt, evidence: sealed }) => {
          const evidence = sealed ? core.store.vault.open(sealed) : undefined;
          const isHidden = isWithheld(core, evidence);
          return {
            entry: question.entry,
            defanged: question.entry.replaceAll(".", "[.]"),
            messages: counts.get(question.entry) ?? 0,
            openedAt,
            expiresAt,
            isListable: isListable(question),
            isShort: question.isShort,
            imitates: library.lookalikes.imitated(question.host),
            labelHost: isHidden ? undefined : question.labelHost?.replaceAll(".", "[.]"),
            evidence: evidence && {
              roomId: evidence.roomId,
              sender: evidence.sender,
              removed: evidence.removed,
              text: isHidden ? undefined : defang(evidence.text),
            },
          };
        },
      );
    },
    async decide(entry, kind, actor) {
      const review = desk.open.find(({ question }) => question.entry === entry);
      return review && await holds.decide(review, kind, actor);
    },
    listing(typed) {
      const entry = readEntry(typed);
      return entry && {
        entry: entry.text,
        isSweeping: isSweeping(entry),
        standing: () => listings.standing(entry),
        async edit(edit, kind, actor) {
          const change = listings[edit](entry, kind, actor);
          return change && [change, await library.onChange(actor)];
        },
      };
    },
    lists: () => library.lists,
    decisions: () =>
      [...library.decisions.all].flatMap(([entry, { kind }]) => kind ? { entry, kind } : []),
    assess(message) {
      const { blocked, questions } = library.assess(message);
      return {
        blocked: [...new Set(blocked.map(({ link }) => link.host))],
        unknown: questions.map(({ entry }) => entry),
      };
    },
  };
}
