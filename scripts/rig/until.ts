import { setTimeout as sleep } from "node:timers/promises";

type Truthy<T> = Exclude<T, false | 0 | "" | null | undefined>;

/** Polls until the probe gives a truthy value, and returns it. A probe that throws ends the wait. */
export async function until<T>(
  what: string,
  probe: () => T | Promise<T>,
  { timeoutMs = Number(Deno.env.get("PATIENCE_MS") ?? 30_000) }: { timeoutMs?: number } = {},
): Promise<Truthy<T>> {
  // Made here, so that its stack points at the caller.
  const timeout = new Error(`Gave up after ${timeoutMs / 1000} s waiting for: ${what}`);
  const deadline = Promise.withResolvers<never>();
  const timer = setTimeout(() => deadline.reject(timeout), timeoutMs);
  try {
    for (let pauseMs = 10;; pauseMs = Math.min(pauseMs * 1.5, 200)) {
      const value = await Promise.race([deadline.promise, probe()]);
      if (value) return value as Truthy<T>;
      await sleep(pauseMs);
    }
  } finally {
    clearTimeout(timer);
  }
}
