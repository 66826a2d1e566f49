import { flag, one, optional } from "../commands/args.ts";
import { type Call, type Command, defineCommand, Refusal } from "../commands/define.ts";
import { duration, roomId, userId } from "../commands/kinds.ts";
import type { Core } from "../core/core.ts";
import type { Room } from "../matrix/room.ts";
import { MINUTE } from "../time.ts";
import type { Mutes } from "./mutes.ts";
import { summarise } from "./summary.ts";
import { moderationTexts } from "./texts.ts";

export function muteCommands(core: Core, mutes: Mutes): Command[] {
  const { access, config, places } = core;
  const t = core.texts(moderationTexts);
  const isEnabled = (): boolean => config().links.mute_commands_enabled;

  function roomsFor(user: string, named: string | undefined, call: Call): Room[] {
    if (named) return places.protectedRooms(named);
    if (config().links.global_mute || places.isProtected(call.roomId)) {
      return mutes.reach(call.roomId);
    }
    return places.protectedRooms().filter((room) => room.membership(user) === "join");
  }

  /** The bot's power mustn't let one moderator silence another, or a room's own admin. */
  function mayMute(sender: string, user: string, rooms: readonly Room[]): boolean {
    if (user === core.self) return false;
    if (access.isSuperuser(sender)) return true;
    return !access.isModerator(user) &&
      !rooms.some(({ power }) =>
        power.of(user) >= power.threshold("kick") && power.of(user) >= power.of(sender)
      );
  }

  const mute = defineCommand({
    name: "mute",
    summary: () => t.muteSummary,
    permission: "members.mute",
    isEnabled,
    args: { user: one(userId), room: optional(roomId), minutes: flag("t", duration) },
    async work({ user, room, minutes }, call, { step }) {
      const durationMs = minutes ?? config().links.mute_duration_minutes * MINUTE;
      const results = await step("mute", () => {
        const rooms = roomsFor(user, room, call);
        if (rooms.length === 0) throw new Refusal(t.noRooms);
        if (!mayMute(call.sender, user, rooms)) throw new Refusal(t.cannotMute(user));
        const intent = { rule: "mute.command", actor: call.sender, quiet: true };
        return rooms.map((each) => mutes.mute(user, each, durationMs, intent));
      });
      return summarise(core, results, (rooms) => t.muted(user, rooms, durationMs));
    },
  });

  const unmute = defineCommand({
    name: "unmute",
    summary: () => t.unmuteSummary,
    permission: "members.mute",
    isEnabled,
    args: { user: one(userId), room: optional(roomId) },
    async work({ user, room }, call, { step }) {
      const results = await step("unmute", () => {
        const isEverywhere = !room && !places.isProtected(call.roomId);
        const rooms = isEverywhere ? places.protectedRooms() : roomsFor(user, room, call);
        const intent = { rule: "unmute.command", actor: call.sender, quiet: true };
        return rooms.map((each) => mutes.unmute(user, each, intent));
      });
      if (results.length === 0) return t.notMuted(user);
      return summarise(core, results, (rooms) => t.unmuted(user, rooms));
    },
  });

  return [mute, unmute];
}
