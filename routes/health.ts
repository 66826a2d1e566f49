import { Hono } from "hono";

/** `problem` says why the bot isn't doing its job, or nothing when it is. */
export function healthRoutes(problem: () => string | undefined): Hono {
  return new Hono()
    .get("/healthz", (c) => c.text("ok\n"))
    .get("/readyz", (c) => {
      const reason = problem();
      return reason === undefined ? c.text("ready\n") : c.text(`${reason}\n`, 503);
    });
}
