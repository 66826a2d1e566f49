import { Hono } from "hono";
import type { Core } from "../src/core/core.ts";
import type { GrafanaFeature } from "../src/grafana/feature.ts";

export function grafanaRoutes(_core: Core, _grafana: GrafanaFeature): Hono {
  return new Hono();
}
