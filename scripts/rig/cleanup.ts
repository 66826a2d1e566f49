import { rmSync } from "node:fs";
import process from "node:process";

const SIGNAL_STATUS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
const pending = new Set<() => void>();
const listeners = Object.entries(SIGNAL_STATUS).map(([signal, status]) => ({
  signal: signal as Deno.Signal,
  exit: (): void => {
    runPending();
    process.exit(status);
  },
}));

/**
 * Runs a synchronous clean-up if the process ends or is interrupted before the returned function
 * is called. The newest runs first, so a server ends before its folder goes.
 */
export function atExit(cleanUp: () => void): () => void {
  if (pending.size === 0) listen();
  pending.add(cleanUp);
  return () => {
    if (pending.delete(cleanUp) && pending.size === 0) stopListening();
  };
}

/** A folder that goes when it is disposed of, or else when the process ends. */
export function tempFolder(options: Deno.MakeTempOptions = {}): { path: string } & Disposable {
  const path = Deno.makeTempDirSync({ prefix: "roomwarden-", ...options });
  const remove = (): void => rmSync(path, { recursive: true, force: true, maxRetries: 5 });
  const forget = atExit(remove);
  return {
    path,
    [Symbol.dispose](): void {
      forget();
      remove();
    },
  };
}

function runPending(): void {
  const cleanUps = [...pending].reverse();
  pending.clear();
  for (const cleanUp of cleanUps) {
    try {
      cleanUp();
    } catch (error) {
      console.error(`Could not clean up: ${error}`);
    }
  }
}

function listen(): void {
  for (const { signal, exit } of listeners) Deno.addSignalListener(signal, exit);
  process.on("exit", runPending);
  addEventListener("unload", runPending);
}

function stopListening(): void {
  for (const { signal, exit } of listeners) Deno.removeSignalListener(signal, exit);
  process.off("exit", runPending);
  removeEventListener("unload", runPending);
}
