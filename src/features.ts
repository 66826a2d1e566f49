import type { Core } from "./core/core.ts";
import type { Feature } from "./core/feature.ts";
import { invitationsFeature } from "./housekeeping/invitations.ts";
import { statusFeature } from "./housekeeping/status.ts";
import { troubleFeature } from "./housekeeping/trouble.ts";
import { linksFeature } from "./links/feature.ts";
import type { FetcherOptions } from "./net/fetcher.ts";

/** How the bot reaches the web. Tests put a resolver here that can't leave the machine. */
export type Outside = Omit<FetcherOptions, "allowNetworks">;

/** The one list of features. They don't import each other: what one needs of another is given here. */
export function createFeatures(core: Core, _outside: Outside = {}): Feature[] {
  const features = [
    troubleFeature(core),
    invitationsFeature(core),
    linksFeature(core),
  ];
  return [...features, statusFeature(core, features)];
}
