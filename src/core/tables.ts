import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { sealed } from "../store/tables.ts";

/** Events that had effects, kept until the sync position is safely past them. */
export const handledEvents = sqliteTable("handled_events", {
  eventId: text("event_id").primaryKey(),
  at: integer("at").notNull(),
});

export const tasks = sqliteTable("tasks", {
  sequence: integer("sequence").primaryKey(),
  id: text("id").notNull().unique(),
  name: text("name").notNull(),
  key: text("key"),
  queue: text("queue"),
  dueAt: integer("due_at").notNull(),
  payload: sealed<unknown>("payload").notNull(),
  /** The steps that were committed, each with the IDs of its actions. */
  steps: text("steps", { mode: "json" }).$type<Record<string, string[]>>().notNull(),
});

export const throttles = sqliteTable("throttles", {
  key: text("key").primaryKey(),
  until: integer("until").notNull(),
});

export const directChats = sqliteTable("direct_chats", {
  roomId: text("room_id").primaryKey(),
  /** Whether its inviter may also bring the bot into group rooms. */
  trusted: integer("trusted", { mode: "boolean" }).notNull(),
});

export const roomUpgrades = sqliteTable("room_upgrades", {
  oldRoomId: text("old_room_id").primaryKey(),
  newRoomId: text("new_room_id").notNull(),
});
