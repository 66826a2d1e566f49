import { formatDuration } from "../duration.ts";
import type { Catalogue } from "../text/catalogue.ts";
import { code, type Rich, rich, user } from "../text/rich.ts";
import { de } from "./texts.de.ts";
import { fr } from "./texts.fr.ts";

const span = (durationMs: number): string =>
  durationMs > 0 ? `for ${formatDuration(durationMs)}` : "until further notice";

const en = {
  muteSummary: "Silences someone for a time; 0 is until further notice.",
  unmuteSummary: "Gives someone their earlier power level back.",
  muted: (userId: string, rooms: Rich, durationMs: number): Rich =>
    rich`Muted ${user(userId)} ${span(durationMs)} in ${rooms}.`,
  autoMuted: (userId: string, room: Rich, durationMs: number, rule: string): Rich =>
    rich`I muted ${user(userId)} ${span(durationMs)} after what they posted in ${room} (${
      code(rule)
    }).`,
  unmuted: (userId: string, rooms: Rich): Rich => rich`Unmuted ${user(userId)} in ${rooms}.`,
  notMuted: (userId: string): Rich => rich`${user(userId)} isn't muted.`,
  noRooms: "That applies to no room that I protect. Name the room.",
  cannotMute: (userId: string): Rich =>
    rich`You can't mute ${user(userId)}, who is a moderator or has no less power than you.`,
  andMore: (count: number): Rich => ` and ${count} more`,
  no_power: (rooms: Rich): Rich =>
    rich`I lack the power to change levels in ${rooms}. Please raise my power level there.`,
  outranked: (rooms: Rich): Rich =>
    rich`I lack the power in ${rooms}: their power level isn't below mine.`,
  skipped: (rooms: Rich): Rich =>
    rich`In ${rooms} someone has changed their level since, so I left it.`,
  dry_run: (rooms: Rich): Rich => rich`Dry run: nothing was changed in ${rooms}.`,
  failed: (rooms: Rich): Rich => rich`It didn't work in ${rooms}. The bot's log says why.`,
  lockdownSummary: "Closes a room, a space's rooms or all rooms to joins and to members' messages.",
  unlockSummary: "Ends a lockdown, and restores what it changed.",
  nameRoomOrAll: rich`Name a room or a space, or write ${code("all")}.`,
  locked: (rooms: Rich, durationMs: number): Rich =>
    rich`Locked down ${rooms} ${span(durationMs)}.`,
  unlocked: (rooms: Rich): Rich => rich`Unlocked ${rooms}.`,
  notLocked: "Nothing is locked down there.",
  lockdownOver: (room: Rich): Rich => rich`The lockdown of ${room} is over.`,
  lockedRooms: (count: number): Rich => `Rooms locked down: ${count}.`,
  activeMutes: (count: number): Rich => `People muted: ${count}.`,
  muteKept: rich`Their mute is kept until it ends, or I couldn't lift it. ${
    code("!unmute")
  } ends it now.`,
};

export type ModerationTexts = typeof en;
export const moderationTexts: Catalogue<ModerationTexts> = { en, de, fr };
