import { setTimeout as sleep } from "node:timers/promises";

export type Json = Record<string, unknown>;

export class MatrixError extends Error {
  override readonly name = "MatrixError";

  constructor(message: string, readonly status: number, readonly errcode: string | undefined) {
    super(message);
  }
}

/** One call to a homeserver. It waits out a 429, and throws a MatrixError for other refusals. */
export async function matrixRequest<T = Json>(
  url: string,
  method: string,
  path: string,
  { body, token }: { body?: unknown; token?: string } = {},
): Promise<T> {
  while (true) {
    const response = await fetch(url + path, {
      method,
      headers: token ? { authorization: `Bearer ${token}` } : {},
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    const text = await response.text();
    if (response.ok) return JSON.parse(text);

    const { status, headers } = response;
    const isJson = headers.get("content-type")?.startsWith("application/json");
    const refusal: { errcode?: string; retry_after_ms?: number } = isJson ? JSON.parse(text) : {};
    if (status !== 429) {
      throw new MatrixError(`${method} ${path}: ${status} ${text}`, status, refusal.errcode);
    }
    await sleep(refusal.retry_after_ms ?? Number(headers.get("retry-after") ?? 1) * 1000);
  }
}
