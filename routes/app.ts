import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import type { Bot } from "../src/bot.ts";
import { describe } from "../src/errors.ts";
import { alertRoutes } from "./alerts.ts";
import { grafanaRoutes } from "./grafana.ts";
import { healthRoutes } from "./health.ts";
import { metricsRoutes } from "./metrics.ts";
import { relationRoutes } from "./relations.ts";

/** Every HTTP surface, in one app. */
export function createApp(bot: Bot): Hono {
  return new Hono()
    .route("/", healthRoutes(() => bot.problem))
    .route("/", metricsRoutes(bot.core))
    .route("/", grafanaRoutes(bot.core, bot.features.grafana))
    .route("/", alertRoutes(bot))
    .route("/", relationRoutes(bot))
    .onError((error, c) => {
      if (error instanceof HTTPException) return error.getResponse();
      bot.core.log.error("a request failed", { path: c.req.path, error: describe(error) });
      return c.json({ error: "internal error; the bot's log has the details" }, 500);
    });
}
