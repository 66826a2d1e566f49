import type { RoomEvent } from "../../matrix/events.ts";

type Message = Pick<RoomEvent, "type" | "content">;

/** What the protections borrow from other features. */
export interface Tools {
  findLinks(message: Message): readonly { weak: boolean }[];
  messageText(message: Message): string;
  defang(text: string): string;
  /** Throws if the work takes longer. */
  withTimeLimit<T>(ms: number, work: () => T): T;
}
