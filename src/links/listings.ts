import type { Core } from "../core/core.ts";
import type { Effects } from "../core/effects.ts";
import { sampleOf } from "./decisions.ts";
import type { Library } from "./library.ts";
import {
  type Entry,
  isPublicSuffix,
  type ListMatch,
  parseEntry,
  type Verdict,
} from "./lists/mod.ts";

const VERBS = { blocked: "block", allowed: "allow" } as const;

/** A list entry, also as it is copied from a review card, defanged. */
export function readEntry(word: string): Entry | undefined {
  return parseEntry(
    word.replace(/^<|>$/g, "").replace(/^hxxp/i, "http").replace(/\[([.:])\]/g, "$1"),
  );
}

/** Whether an entry covers the sites of many owners, and so needs a second thought. */
export function isSweeping({ host, path }: Entry): boolean {
  return !path && isPublicSuffix(host);
}

/** A moderator's edits to the lists. `Library.onChange` must follow them. */
export class Listings {
  readonly #core: Core;
  readonly #library: Library;

  constructor(core: Core, library: Library) {
    this.#core = core;
    this.#library = library;
  }

  standing(entry: Entry): ListMatch | undefined {
    const { host, path } = sampleOf(entry);
    return this.#library.match(host, path);
  }

  list(entry: Entry, kind: Verdict, actor: string): Effects {
    return [
      this.#library.decisions.list(entry.text, kind),
      this.#record(VERBS[kind], actor, entry),
    ];
  }

  /** Nothing, if it wasn't on that list. */
  unlist(entry: Entry, kind: Verdict, actor: string): Effects {
    const change = this.#library.decisions.unlist(entry, kind, this.#library.lists);
    return change && [change, this.#record(`un${VERBS[kind]}`, actor, entry)];
  }

  #record(kind: string, actor: string, { text }: Entry): Effects {
    return this.#core.audit.record({ kind, rule: "links.command", actor, detail: text });
  }
}
