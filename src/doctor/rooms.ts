import type { Config } from "../config/schema.ts";
import { Places } from "../core/places.ts";
import { moderationRoomSlot, withModerationRoom } from "../housekeeping/first-room.ts";
import type { Api } from "../matrix/api.ts";
import { snapshotRooms } from "../matrix/inspect.ts";
import type { Room } from "../matrix/room.ts";
import type { Store } from "../store/store.ts";
import { type Finding, ok, problem, warning } from "./finding.ts";

export async function checkRooms(config: Config, api: Api, store: Store): Promise<Finding[]> {
  const rooms = await snapshotRooms(api);
  const amended = withModerationRoom(config, await moderationRoomSlot(store).read());
  const places = new Places(() => amended, rooms, store);
  await places.load();
  const self = api.client.getSafeUserId();
  const unseen = Object.keys(config.rooms).filter((id) => !rooms.get(places.current(id)));
  return [
    checkModerationRoom(places, self),
    ...places.protectedRooms().map((room) => checkRoom(room, config, self)),
    ...unseen.map((id) =>
      warning("rooms", `${id} has settings, but the bot isn't in it; invite it`)
    ),
  ];
}

function checkModerationRoom(places: Places, self: string): Finding {
  const { moderationRoomId, moderationRoom: room } = places;
  const topic = "moderation room";
  if (!moderationRoomId) return warning(topic, "there is none; set moderation.mod_room_id");
  if (!room) return problem(topic, `the bot isn't in ${moderationRoomId}; invite it`);
  const needed = room.power.toSend(room.encrypted ? "m.room.encrypted" : "m.room.message");
  if (room.power.of(self) < needed) {
    return problem(topic, `the bot may not write there; raise its level to ${needed}`);
  }
  if (room.state("m.room.join_rules")?.content.join_rule === "public") {
    return warning(topic, "anyone can join it and read the evidence; make it invite-only");
  }
  return ok(topic, JSON.stringify(room.name));
}

function checkRoom({ name, power, encrypted }: Room, config: Config, self: string): Finding {
  const topic = `room ${JSON.stringify(name)}`;
  const level = power.of(self);
  const raiseTo = (needed: number): string => `raise its level from ${level} to ${needed}`;
  const toMute = power.toSetState("m.room.power_levels");
  if (level < power.toRedact) {
    return problem(topic, `the bot can't remove messages; ${raiseTo(power.toRedact)}`);
  }
  if (encrypted && !config.matrix.encryption) {
    return problem(topic, "it is encrypted, so the bot can't read it; turn matrix.encryption on");
  }
  if (level >= toMute) return ok(topic, "the bot can remove messages and mute");
  const report = config.links.mute_enabled ? problem : warning;
  return report(topic, `the bot can't mute; ${raiseTo(toMute)}`);
}
