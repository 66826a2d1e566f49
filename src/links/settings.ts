import type { Core } from "../core/core.ts";
import type { LinksConfig } from "./config.ts";

/** The link settings that hold in a room. */
export function settingsFor({ config, places }: Core, roomId: string): LinksConfig {
  const overrides = places.overrides(roomId).map(({ links }) => links);
  return Object.assign({}, config().links, ...overrides);
}
