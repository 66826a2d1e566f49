import { stripVTControlCharacters } from "node:util";
import { MODULE } from "./bundle.ts";
import { RUNTIME_FLAGS } from "./runtime-flags.ts";

/** Bounds the wait behind a firewall that drops packets instead of refusing them. */
const TIME_LIMIT_MS = 60_000;

/** Writes the compiled form. Deno downloads a base runtime for it, which fails offline. */
export async function compile(bundleFolder: string, output: string): Promise<void> {
  const { success, signal, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [
      "compile",
      ...RUNTIME_FLAGS,
      // The addon's path is known only at run time, so this cannot be narrowed to it.
      "--allow-ffi",
      "--no-check",
      "--include=.",
      `--output=${output}`,
      MODULE,
    ],
    cwd: bundleFolder,
    signal: AbortSignal.timeout(TIME_LIMIT_MS),
  }).output();
  if (success) return;
  if (signal) throw new Error(`deno compile did not finish in ${TIME_LIMIT_MS / 1000} s`);
  const message = stripVTControlCharacters(new TextDecoder().decode(stderr));
  // Of a long chain of causes, the failed download is the one that tells the reader something.
  const failedDownload = message.match(/error sending request for url \((.+?)\)/);
  throw new Error(failedDownload ? `cannot fetch ${failedDownload[1]}` : message.trim());
}
