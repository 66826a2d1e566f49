import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import process from "node:process";
import { createInterface } from "node:readline";
import { killAfterOurEnd } from "./cleanup.ts";

export type Command = readonly [program: string, ...args: string[]];
export type Progress = (line: string) => void;

/** An ordinary PATH lacks the sbin folders, where chroot and debootstrap live. */
export const systemEnv = {
  ...process.env,
  PATH: `${process.env.PATH ?? ""}:/usr/sbin:/sbin:/usr/bin:/bin`,
  DEBIAN_FRONTEND: "noninteractive",
  LC_ALL: "C.UTF-8",
};

/** What a quick command prints, or undefined if it is missing or fails. */
export function outputOf([program, ...args]: Command): string | undefined {
  const { status, stdout } = spawnSync(program, args, { env: systemEnv, encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

export function findProgram(name: string): string | undefined {
  return outputOf(["sh", "-c", 'command -v "$1"', "sh", name]);
}

export function isRoot(): boolean {
  return Deno.uid() === 0;
}

export function canInstallPackages(): boolean {
  return isRoot() && findProgram("apt-get") !== undefined;
}

/** Runs a slow command quietly, with a sign of life every ten seconds. A failure quotes its end. */
export async function runStep(
  title: string,
  [program, ...args]: Command,
  { onProgress, cwd }: { onProgress?: Progress; cwd?: string } = {},
): Promise<void> {
  onProgress?.(title);
  const started = Date.now();
  // Its own process group, so that an interruption also ends what the command has started.
  const child = spawn(program, args, {
    cwd,
    env: systemEnv,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const cancel = killAfterOurEnd(child.pid);
  const lines: string[] = [];
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on("line", (line) => lines.push(line));
  }
  const ticker = setInterval(() => {
    const seconds = Math.round((Date.now() - started) / 1000);
    onProgress?.(`  ${seconds} s: ${lines.at(-1)?.slice(0, 80) ?? "working"}`);
  }, 10_000);
  try {
    const [status] = await once(child, "close");
    if (status !== 0) throw new Error(`${title} failed:\n${lines.slice(-20).join("\n")}`);
  } finally {
    clearInterval(ticker);
    cancel();
  }
}

/** The path of a program, which is installed from these packages if need be. */
export async function ensureProgram(
  name: string,
  packages: readonly string[],
  onProgress?: Progress,
): Promise<string> {
  const found = findProgram(name);
  if (found) return found;
  if (!canInstallPackages()) {
    throw new Error(`${name} is not installed. It is in the package ${packages[0]}.`);
  }
  await runStep("Updating the package lists", ["apt-get", "update"], { onProgress });
  const install = ["apt-get", "install", "--yes", "--no-install-recommends", ...packages] as const;
  await runStep(`Installing ${name}`, install, { onProgress });
  return findProgram(name) ?? name;
}
