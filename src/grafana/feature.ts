import type { Core } from "../core/core.ts";
import type { Feature } from "../core/feature.ts";

export type GrafanaFeature = Feature;

export function grafanaFeature(
  _core: Core,
  _openReviews: () => { entry: string; messages: number; openedAt: number }[],
): GrafanaFeature {
  return { name: "grafana" };
}
