import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Invitation } from "../matrix/sync-response.ts";
import { sealed } from "../store/tables.ts";

/** Invitations that were not accepted. A sync tells each only once, and trust may come later. */
export const invitations = sqliteTable("invitations", {
  roomId: text("room_id").primaryKey(),
  at: integer("at").notNull(),
  invitation: sealed<Invitation>("invitation").notNull(),
});
