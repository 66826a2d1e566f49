import { sqliteTable, text } from "drizzle-orm/sqlite-core";
import { sealed } from "../../store/tables.ts";

/** The encryption library's IndexedDB, one row for each record and one for each database's layout. */
export const cryptoRecords = sqliteTable("crypto_records", {
  /** A hash of the database, object store and key. */
  id: text("id").primaryKey(),
  /** The device that it belongs to. */
  owner: text("owner").notNull(),
  /** The database and object store. */
  shelf: text("shelf").notNull(),
  record: sealed<unknown>("record").notNull(),
});
