import { eq } from "drizzle-orm";
import type { Query, Store } from "./store.ts";
import { slots } from "./tables.ts";
import type { Sealed } from "./vault.ts";

/** One named, encrypted value. */
export class Slot<T> {
  readonly #store: Store;
  readonly #name: string;

  constructor(store: Store, name: string) {
    this.#store = store;
    this.#name = name;
  }

  async read(): Promise<T | undefined> {
    const { db, vault } = this.#store;
    const row = await db.select().from(slots).where(eq(slots.name, this.#name)).get();
    return row && vault.open(row.value as Sealed<T>);
  }

  /** The query that stores the value, to be committed with whatever else belongs to it. */
  put(contents: T): Query {
    const { db, vault } = this.#store;
    const value = vault.seal(contents);
    return db.insert(slots).values({ name: this.#name, value })
      .onConflictDoUpdate({ target: slots.name, set: { value } });
  }
}
