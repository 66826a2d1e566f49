import type { RoomEvent } from "../../matrix/events.ts";
import type { Trails } from "../assess.ts";

/** Something that the lists don't know. */
export interface Question {
  /** What a decision would put on a list: the host, or a whole short link. */
  entry: string;
  host: string;
  path: string;
  /** It is a short link that couldn't be followed. */
  isShort: boolean;
  /** The other host that the link's label showed. */
  labelHost?: string;
}

/** The first message that raised a question. */
export interface Evidence extends Pick<RoomEvent, "roomId" | "id" | "sender"> {
  text: string;
  encrypted: boolean;
  removed: boolean;
}

/** A message that waits for a decision. */
export interface Held {
  message: RoomEvent;
  state: "up" | "removing" | "removed";
  removalId?: string;
  /** For an edit, the thread of the message that it replaced. */
  threadId?: string;
  trails?: Trails;
  /** Entries that a moderator approved. Not all of them can be put on a list. */
  approved: string[];
  expiresAt: number;
}
