import { join } from "node:path";
import { tempFolder } from "../rig/cleanup.ts";

/** Throws unless a lone copy of the binary passes its self-check, far from the checkout. */
export async function trial(binary: string): Promise<void> {
  using folder = tempFolder();
  const copy = join(folder.path, "roomwarden");
  await Deno.copyFile(binary, copy);
  const { success, stdout, stderr } = await new Deno.Command(copy, {
    args: ["self-check"],
    cwd: folder.path,
    clearEnv: true,
    // Only so that it unpacks afresh, and leaves nothing behind.
    env: { TMPDIR: folder.path },
    signal: AbortSignal.timeout(120_000),
  }).output();
  const [printed = "", errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!success || !/^ok$/m.test(printed)) {
    throw new Error(`its self-check failed:\n${printed}${errors}`.trim());
  }
}
