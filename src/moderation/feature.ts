import type { Core } from "../core/core.ts";
import type { Feature } from "../core/feature.ts";
import { gauge } from "../core/metrics.ts";
import { lockdownCommands } from "./lockdown-commands.ts";
import type { Lockdowns } from "./lockdowns.ts";
import { muteCommands } from "./mute-commands.ts";
import type { Mutes } from "./mutes.ts";
import { moderationTexts } from "./texts.ts";

export function moderationFeature(core: Core, mutes: Mutes, lockdowns: Lockdowns): Feature {
  const t = core.texts(moderationTexts);
  gauge(core, "roomwarden_active_mutes", "People whom the bot has muted.", () => mutes.count);
  return {
    name: "moderation",
    commands: [...muteCommands(core, mutes), ...lockdownCommands(core, lockdowns)],
    async load() {
      for (const part of [mutes, lockdowns]) await part.load();
    },
    status() {
      const locked = lockdowns.lockedRoomIds().length;
      return [t.activeMutes(mutes.count), ...locked > 0 ? [t.lockedRooms(locked)] : []];
    },
    forget: (userId) =>
      Promise.resolve({ effects: [], kept: mutes.has(userId) ? t.muteKept : undefined }),
  };
}
