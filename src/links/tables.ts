import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Verdict } from "./lists/mod.ts";

export const linkDecisions = sqliteTable("link_decisions", {
  entry: text("entry").primaryKey(),
  kind: text("kind").$type<Verdict>(),
  /** The kinds of list whose entry of this text was struck out. */
  unlisted: text("unlisted", { mode: "json" }).$type<readonly Verdict[]>().notNull(),
  decidedAt: integer("decided_at").notNull(),
});
