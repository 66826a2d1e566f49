import type { RoomEvent } from "./events.ts";
import { Room } from "./room.ts";

/** The rooms that the bot is in. */
export class Rooms implements Iterable<Room> {
  readonly #rooms = new Map<string, Room>();
  #parents: Map<string, string[]> | undefined;

  get size(): number {
    return this.#rooms.size;
  }

  get(roomId: string): Room | undefined {
    return this.#rooms.get(roomId);
  }

  [Symbol.iterator](): Iterator<Room> {
    return this.#rooms.values();
  }

  apply(event: RoomEvent): void {
    if (event.stateKey === undefined) return;
    const room = this.#rooms.get(event.roomId) ?? new Room(event.roomId);
    this.#rooms.set(room.id, room);
    room.apply(event);
    if (event.type === "m.space.child") this.#parents = undefined;
  }

  remove(roomId: string): void {
    this.#rooms.delete(roomId);
    this.#parents = undefined;
  }

  /** The joined spaces that list the room. A room's own claim to a parent proves nothing. */
  parentsOf(roomId: string): readonly string[] {
    this.#parents ??= this.#indexParents();
    return this.#parents.get(roomId) ?? [];
  }

  #indexParents(): Map<string, string[]> {
    const parents = new Map<string, string[]>();
    for (const space of this) {
      for (const childId of space.children) {
        parents.set(childId, [...parents.get(childId) ?? [], space.id]);
      }
    }
    return parents;
  }
}
