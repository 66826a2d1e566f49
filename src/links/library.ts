import { join } from "node:path";
import { Mutex } from "../concurrency.ts";
import type { Core } from "../core/core.ts";
import type { Effects } from "../core/effects.ts";
import { DecisionBook } from "./decisions.ts";
import type { Matcher } from "./judge.ts";
import { type Lists, loadLists, NO_LISTS } from "./lists/mod.ts";
import { listSources } from "./sources.ts";

/** The lists in force: the files, with the moderators' decisions over them. */
export class Library {
  lists: Lists = NO_LISTS;
  readonly decisions: DecisionBook;
  /** Decides what follows when a verdict may have changed, by a moderator's word or a file's. */
  onChange: (by?: string) => Promise<Effects> = () => Promise.resolve([]);
  readonly match: Matcher = (host, path) => this.lists.match(host, path, this.decisions.all);
  readonly #core: Core;
  readonly #loading = new Mutex();

  constructor(core: Core) {
    this.#core = core;
    this.decisions = new DecisionBook(core.store.db);
  }

  /** Reads the files again. The old lists go on filtering until the new ones are whole. */
  reload(): Promise<void> {
    return this.#loading.run(async () => {
      const { config, log } = this.#core;
      const sources = {
        ...await listSources(config()),
        cacheDir: join(config().data_dir, "cache"),
      };
      const lists = this.lists = await loadLists(sources, this.lists);
      for (const problem of lists.problems) log.warn(problem);
      const entries = lists.files.reduce((sum, file) => sum + file.entries, 0);
      log.info("lists loaded", { files: lists.files.length, entries });
    });
  }
}
