import type { Core } from "../core/core.ts";
import type { Feature } from "../core/feature.ts";

export function monitoringFeature(_core: Core): Feature {
  return { name: "monitoring" };
}
