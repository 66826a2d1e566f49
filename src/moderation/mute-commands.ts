import { flag, one, optional } from "../commands/args.ts";
import { type Call, type Command, defineCommand, Refusal } from "../commands/define.ts";
import { duration, roomId, userId } from "../commands/kinds.ts";
import type { Core } from "../core/core.ts";
import type { Room } from "../matrix/room.ts";
import type { Result } from "../outbox/actions.ts";
import { join, lines, type Rich } from "../text/rich.ts";
import { MINUTE } from "../time.ts";
import type { Mutes } from "./mutes.ts";
import { moderationTexts } from "./texts.ts";

const MOST_ROOMS_NAMED = 10;

export function muteCommands(core: Core, mutes: Mutes): Command[] {
  const { access, config, places } = core;
  const t = core.texts(moderationTexts);
  const isEnabled = (): boolean => config().links.mute_commands_enabled;

  function roomsFor(user: string, named: string | undefined, call: Call): Room[] {
    const all = places.protectedRooms();
    if (named) return all.filter((room) => places.scopes(room.id).includes(named));
    if (config().links.global_mute || places.isProtected(call.roomId)) {
      return mutes.reach(call.roomId);
    }
    return all.filter((room) => room.membership(user) === "join");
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

  /** What really happened, room by room. */
  function summarise(results: readonly Result[], done: (rooms: Rich) => Rich): Rich {
    const groups = Map.groupBy(results, ({ status, cause }) => {
      if (cause === "no_power" || cause === "outranked") return cause;
      return status === "done" || status === "skipped" || status === "dry_run" ? status : "failed";
    });
    return lines(...Array.from(groups, ([kind, group]) => {
      const more = group.length - MOST_ROOMS_NAMED;
      const named = group.slice(0, MOST_ROOMS_NAMED).map((result) => places.link(result.roomId));
      return (kind === "done" ? done : t[kind])([join(named), more > 0 ? t.andMore(more) : ""]);
    }));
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
      return summarise(results, (rooms) => t.muted(user, rooms, durationMs));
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
      return summarise(results, (rooms) => t.unmuted(user, rooms));
    },
  });

  return [mute, unmute];
}
