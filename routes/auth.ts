import type { MiddlewareHandler } from "hono";
import { createHash, timingSafeEqual } from "node:crypto";

function digest(text: string): Uint8Array {
  return createHash("sha256").update(text).digest();
}

/** Lets a request through if its bearer token is one of `tokens`, which are read each time. */
export function requireToken(tokens: () => readonly (string | undefined)[]): MiddlewareHandler {
  return async (c, next) => {
    const [, given] = /^Bearer +(.+)$/i.exec(c.req.header("Authorization") ?? "") ?? [];
    if (given && tokens().some((token) => token && timingSafeEqual(digest(token), digest(given)))) {
      return await next();
    }
    const error = "send a valid token in the header Authorization: Bearer TOKEN";
    return c.json({ error }, 401, { "WWW-Authenticate": "Bearer" });
  };
}
