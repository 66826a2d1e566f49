import { Hono } from "hono";
import type { Bot } from "../src/bot.ts";
import { describe } from "../src/errors.ts";
import { healthRoutes } from "./health.ts";
import { metricsRoutes } from "./metrics.ts";

/** Every HTTP surface, in one app. */
export function createApp(bot: Bot): Hono {
  return new Hono()
    .route("/", healthRoutes(() => bot.problem))
    .route("/", metricsRoutes(bot.core))
    .onError((error, c) => {
      bot.core.log.error("a request failed", { path: c.req.path, error: describe(error) });
      return c.json({ error: "internal error; the bot's log has the details" }, 500);
    });
}
