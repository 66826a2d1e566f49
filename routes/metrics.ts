import { Hono } from "hono";
import type { Core } from "../src/core/core.ts";
import { requireToken } from "./auth.ts";

export function metricsRoutes({ metrics, config }: Core): Hono {
  const guard = requireToken(() => [config().metrics.token, config().http.admin_token]);
  return new Hono().get(
    "/metrics",
    (c, next) => config().metrics.token ? guard(c, next) : next(),
    async (c) => c.body(await metrics.metrics(), 200, { "Content-Type": metrics.contentType }),
  );
}
