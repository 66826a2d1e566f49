import type { Context, MiddlewareHandler } from "hono";
import { createHash, timingSafeEqual } from "node:crypto";

function digest(text: string): Uint8Array {
  return createHash("sha256").update(text).digest();
}

/** Compares secrets in constant time. */
export function isSameSecret(given: string, wanted: string | undefined): boolean {
  return !!wanted && timingSafeEqual(digest(wanted), digest(given));
}

export function bearerOf(c: Context): string | undefined {
  return /^Bearer +(.+)$/i.exec(c.req.header("Authorization") ?? "")?.[1];
}

/** Lets a request through if its bearer token is one of `tokens`, which are read each time. */
export function requireToken(tokens: () => readonly (string | undefined)[]): MiddlewareHandler {
  return async (c, next) => {
    const given = bearerOf(c);
    if (given && tokens().some((token) => isSameSecret(given, token))) {
      return await next();
    }
    const error = "send a valid token in the header Authorization: Bearer TOKEN";
    return c.json({ error }, 401, { "WWW-Authenticate": "Bearer" });
  };
}
