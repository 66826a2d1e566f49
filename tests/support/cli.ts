import { BINARY } from "../../scripts/rig/bot-process.ts";

/** Runs the built executable to its end. */
export async function roomwarden(args, { cwd, input = "" } = {}) {
  const child = new Deno.Command(BINARY, {
    args,
    cwd,
    signal: AbortSignal.timeout(60_000),
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  })
    .spawn();
  const [{ code, stdout, stderr }] = await Promise.all([
    child.output(),
    new Blob([input]).stream().pipeTo(child.stdin).catch(() => {}),
  ]);
  const decoder = new TextDecoder();
  return { code, out: decoder.decode(stdout), err: decoder.decode(stderr) };
}

export function jsonLines(text) {
  return text.trimEnd().split("\n").map((line) => JSON.parse(line));
}
