import type { Core } from "../core/core.ts";
import { Bans } from "./bans.ts";
import { Lockdowns } from "./lockdowns.ts";
import { Mutes } from "./mutes.ts";
import { Sweeper } from "./sweeper.ts";
import { LastDeeds } from "./undo.ts";

/** The sanctions that commands, protections, policy lists and alerts all share. */
export class Sanctions {
  readonly mutes: Mutes;
  readonly lockdowns: Lockdowns;
  readonly sweeper: Sweeper;
  readonly bans: Bans;
  readonly lastDeeds: LastDeeds;

  constructor(core: Core) {
    this.mutes = new Mutes(core);
    this.lockdowns = new Lockdowns(core);
    this.sweeper = new Sweeper(core);
    this.bans = new Bans(core, this.sweeper);
    this.lastDeeds = new LastDeeds(core);
  }

  async load(): Promise<void> {
    for (const part of [this.mutes, this.lockdowns, this.bans, this.lastDeeds]) await part.load();
  }
}
