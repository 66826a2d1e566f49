import type { Core } from "../core/core.ts";
import type { Feature } from "../core/feature.ts";
import { gauge } from "../core/metrics.ts";
import { muteCommands } from "./mute-commands.ts";
import type { Mutes } from "./mutes.ts";
import { moderationTexts } from "./texts.ts";

export function moderationFeature(core: Core, mutes: Mutes): Feature {
  const t = core.texts(moderationTexts);
  gauge(core, "roomwarden_active_mutes", "People whom the bot has muted.", () => mutes.count);
  return {
    name: "moderation",
    commands: muteCommands(core, mutes),
    load: () => mutes.load(),
    status: () => [t.activeMutes(mutes.count)],
    forget: (userId) =>
      Promise.resolve({ effects: [], kept: mutes.has(userId) ? t.muteKept : undefined }),
  };
}
