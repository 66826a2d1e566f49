import { eq, lt } from "drizzle-orm";
import { type Change, write } from "../core/effects.ts";
import { newId } from "../ids.ts";
import type { Store } from "../store/store.ts";
import type { Intent, Outcome, Result } from "./actions.ts";
import { audit } from "./tables.ts";

/** An action, or a decision that needed no request, such as blocking a domain. */
export interface Deed extends Pick<Intent, "rule" | "actor" | "target" | "detail"> {
  kind: string;
  id?: string;
  roomId?: string;
}

/** Who had what done to whom, and what came of it. Names are stored encrypted. */
export class Audit {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  record(deed: Deed, { status, ...result }: Outcome = { status: "done" }): Change {
    const { db, vault } = this.#store;
    const { id = newId(), kind, rule, roomId, actor, target, detail } = deed;
    return write(
      db.insert(audit).values({
        id,
        at: Date.now(),
        kind,
        rule,
        status,
        roomId,
        subject: target && vault.subject(target),
        details: vault.seal({ ...result, target, detail }),
        ...actor && { actorSubject: vault.subject(actor), actor: vault.seal(actor) },
      }),
    );
  }

  async outcome(actionId: string): Promise<Result | undefined> {
    const { db, vault } = this.#store;
    const row = await db.select().from(audit).where(eq(audit.id, actionId)).get();
    if (!row) return undefined;
    const kind = row.kind as Result["kind"];
    return { kind, status: row.status, roomId: row.roomId ?? "", ...vault.open(row.details) };
  }

  expire(before: number): Change {
    return write(this.#store.db.delete(audit).where(lt(audit.at, before)));
  }

  /** Erases what was done to a person, and their name from what they did to others. */
  forget(userId: string): Change {
    const { db, vault } = this.#store;
    const subject = vault.subject(userId);
    return write(
      db.delete(audit).where(eq(audit.subject, subject)),
      db.update(audit).set({ actor: null, actorSubject: null })
        .where(eq(audit.actorSubject, subject)),
    );
  }
}
