import { type AlertsFeature, alertsFeature } from "./alerts/feature.ts";
import type { Dispatcher } from "./commands/dispatcher.ts";
import { communityFeature } from "./community/feature.ts";
import { type ConsoleFeature, consoleFeature } from "./console/feature.ts";
import type { Core } from "./core/core.ts";
import type { Feature } from "./core/feature.ts";
import { type GrafanaFeature, grafanaFeature } from "./grafana/feature.ts";
import { type FirstRoomFeature, firstRoomFeature } from "./housekeeping/first-room.ts";
import { forgetFeature } from "./housekeeping/forget.ts";
import { invitationsFeature } from "./housekeeping/invitations.ts";
import { LateKeys } from "./housekeeping/late-keys.ts";
import { advice, statusFeature } from "./housekeeping/status.ts";
import { troubleFeature } from "./housekeeping/trouble.ts";
import { upgradesFeature } from "./housekeeping/upgrades.ts";
import { defang } from "./links/defang.ts";
import { linksFeature } from "./links/feature.ts";
import { findLinks, messageText } from "./links/find/mod.ts";
import { moderationFeature } from "./moderation/feature.ts";
import { inForce, lift } from "./moderation/in-force.ts";
import { policyFeature } from "./moderation/policy/feature.ts";
import { protectionsFeature } from "./moderation/protections/feature.ts";
import { Sanctions } from "./moderation/sanctions.ts";
import { monitoringFeature } from "./monitoring/feature.ts";
import type { FetcherOptions } from "./net/fetcher.ts";
import { reactionsFeature } from "./reactions/feature.ts";
import { withTimeLimit } from "./reactions/pattern/time-limit.ts";
import { type RelationsFeature, relationsFeature } from "./relations/feature.ts";
import { remoteWriteFeature } from "./remote-write/feature.ts";

/** How the bot reaches the web. Tests put a resolver here that can't leave the machine. */
export type Outside = Omit<FetcherOptions, "allowNetworks">;

export interface Features {
  all: Feature[];
  /** Those that also have an HTTP surface. */
  grafana: GrafanaFeature;
  alerts: AlertsFeature;
  relations: RelationsFeature;
  firstRoom: FirstRoomFeature;
  console: ConsoleFeature;
}

/** The one list of features. They don't import each other: what one needs of another is given here. */
export function createFeatures(
  core: Core,
  { confirmations, registry }: Dispatcher,
  outside: Outside = {},
): Features {
  const sanctions = new Sanctions(core);
  const { mutes, lockdowns } = sanctions;
  const links = linksFeature(core, mutes, outside);
  const grafana = grafanaFeature(core, links.openReviews);
  const alerts = alertsFeature(core, {
    lock: lockdowns.lock.bind(lockdowns),
    release: lockdowns.release.bind(lockdowns),
    reloadLists: links.reloadLists,
  });
  const remoteWrite = remoteWriteFeature(core);
  const relations = relationsFeature(core, (targets) => remoteWrite.setExtraTargets(targets));
  const firstRoom = firstRoomFeature(core);
  const community = communityFeature(core, registry, (roomId) => lockdowns.isLocked(roomId));
  const reactions = reactionsFeature(core);
  const webConsole = consoleFeature(core, {
    advice: () => advice(core),
    series: (name, range, leastStep) =>
      grafana.datasource.series(name, { ...range, filters: [] }, { maxPoints: 60, leastStep }),
    countReviews: () => links.openReviews().length,
    links: links.counter,
    inForce: (kind) => inForce(core, sanctions, kind),
    lift: (order) => lift(core, sanctions, order),
    community,
    reactions,
    // The details are for the admin token alone, at /relations.
    relations: () => relations.states().map(({ details: _, ...state }) => state),
  });
  const features = [
    confirmations,
    troubleFeature(core),
    upgradesFeature(core),
    new LateKeys(core),
    invitationsFeature(core),
    // The first guard, since it counts the messages that later ones remove.
    monitoringFeature(core),
    // Before the link filter, so that a flood is removed for good, not held for review.
    protectionsFeature(core, sanctions, { findLinks, messageText, defang, withTimeLimit }),
    links,
    moderationFeature(core, sanctions),
    policyFeature(core, sanctions),
    community,
    reactions,
    remoteWrite,
    grafana,
    alerts,
    relations,
    firstRoom,
    webConsole,
  ];
  return {
    all: [...features, statusFeature(core, features), forgetFeature(core, features)],
    grafana,
    alerts,
    relations,
    firstRoom,
    console: webConsole,
  };
}
