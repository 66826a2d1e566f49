import type { Context, MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { HTTPException } from "hono/http-exception";
import * as v from "valibot";

export function limitBody(maxBytes: number): MiddlewareHandler {
  return bodyLimit({
    maxSize: maxBytes,
    onError: (c) => c.json({ error: `the body is over ${maxBytes} bytes; send less` }, 413),
  });
}

export function badRequest(error: string): HTTPException {
  return new HTTPException(400, { message: error, res: Response.json({ error }, { status: 400 }) });
}

/** The request's JSON. An error names the key but never its value, which may be a secret. */
export async function readJson<T>(c: Context, schema: v.GenericSchema<unknown, T>): Promise<T> {
  const text = await c.req.text();
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw badRequest("the body is not JSON");
  }
  const parsed = v.safeParse(schema, json, {
    message: ({ expected }) => `expected ${expected ?? "another form"}`,
  });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  const state = issue.input === undefined ? "is missing" : `is wrong: ${issue.message}`;
  throw badRequest(`${v.getDotPath(issue) ?? "the body"} ${state}`);
}
