import { spawn } from "node:child_process";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { killAfterOurEnd } from "./cleanup.ts";

export const BINARY: string = fileURLToPath(new URL("../../dist/roomwarden", import.meta.url));

export interface BotProcess {
  pid: number;
  /** The exit status; null after a fatal signal. */
  exited: Promise<number | null>;
  signal(signal: "SIGHUP" | "SIGTERM" | "SIGKILL"): void;
}

/** Runs `roomwarden serve` beside its config, with nothing in its environment but PATH and HOME. */
export function spawnBot(
  configPath: string,
  onOutput: (text: string) => void,
  [program, ...args]: readonly [string, ...string[]] = [BINARY],
): BotProcess {
  const child = spawn(program, [...args, "serve", "--config", configPath], {
    cwd: dirname(configPath),
    env: { PATH: Deno.env.get("PATH"), HOME: Deno.env.get("HOME") },
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
  });
  const cancel = killAfterOurEnd(child.pid);
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", onOutput);
  }
  const exited = new Promise<number | null>((resolve, reject) => {
    child.on("close", resolve).on("error", reject);
  }).finally(cancel);
  const { pid } = child;
  if (pid === undefined) throw new Error(`cannot start ${program}; run ./compile.sh first`);
  return {
    pid,
    exited,
    signal(signal) {
      // Deno's `child.kill` sends only the first signal that it is given.
      if (child.exitCode === null && child.signalCode === null) Deno.kill(pid, signal);
    },
  };
}

export async function isReady(url: string): Promise<boolean> {
  const response = await fetch(`${url}/readyz`).catch(() => undefined);
  await response?.body?.cancel();
  return response?.ok ?? false;
}

/** The sum of a metric's series whose line starts with `series`. */
export async function readMetric(url: string, series: string): Promise<number> {
  const text = await (await fetch(`${url}/metrics`)).text();
  return text.split("\n").filter((line) => line.startsWith(series))
    .reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}
