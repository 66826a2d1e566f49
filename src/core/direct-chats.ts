import { createRoom, type FollowUp } from "../outbox/actions.ts";
import type { Core } from "./core.ts";
import type { Run } from "./tasks.ts";

/** Finds or opens the bot's direct chat with someone. */
export class DirectChats {
  readonly #core: Core;
  readonly #onCreated: (payload: null) => FollowUp;

  constructor(core: Core) {
    this.#core = core;
    this.#onCreated = core.outbox.followUp(
      "direct_chat.created",
      (_: null, { createdId }) =>
        createdId !== undefined && core.places.markDirect(createdId, false),
    );
  }

  /** The chat's room ID, or nothing if one couldn't be made. */
  async open(userId: string, encrypted: boolean, { step }: Run): Promise<string | undefined> {
    const encryption = {
      type: "m.room.encryption",
      content: { algorithm: "m.megolm.v1.aes-sha2" },
    };
    const [created] = await step("direct chat", () =>
      !this.#find(userId) && createRoom(
        {
          preset: "private_chat",
          is_direct: true,
          invite: [userId],
          initial_state: encrypted ? [encryption] : [],
        },
        {
          rule: "direct_chat",
          target: userId,
          harmless: true,
          quiet: true,
          followUp: this.#onCreated(null),
        },
      ));
    return created ? created.createdId : this.#find(userId);
  }

  #find(userId: string): string | undefined {
    const { rooms, places } = this.#core;
    return [...rooms].find((room) =>
      places.directChat(room.id) && room.headcount === 2 &&
      ["join", "invite"].includes(room.membership(userId) ?? "")
    )?.id;
  }
}
