import { spawn } from "node:child_process";
import { rmSync } from "node:fs";

/** A folder that goes when it is disposed of, or else when this process ends. */
export function tempFolder(options: Deno.MakeTempOptions = {}): { path: string } & Disposable {
  const path = Deno.makeTempDirSync({ prefix: "roomwarden-", ...options });
  // The second try is for a server that was still writing there as it died.
  const cancel = afterOurEnd('rm -rf "$1" || { sleep 1; rm -rf "$1"; }', path);
  return {
    path,
    [Symbol.dispose](): void {
      rmSync(path, { recursive: true, force: true });
      cancel();
    },
  };
}

/** Kills a detached child's process group when this process ends. Returns a way to cancel. */
export function killAfterOurEnd(pid: number | undefined): () => void {
  return pid === undefined ? () => {} : afterOurEnd('kill -s KILL -- "-$1"', String(pid));
}

/**
 * Leaves a shell waiting on a pipe that closes when this process ends. Unlike signal handlers, that
 * covers an uncaught error and `kill -9` too, and leaves Ctrl-C for the caller to handle.
 */
function afterOurEnd(script: string, argument: string): () => void {
  const watcher = spawn("/bin/sh", ["-c", `read -r _; ${script}`, "sh", argument], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  watcher.unref();
  let { pid } = watcher;
  return () => {
    // Deno's `watcher.kill` closes the pipe first, which can set the script off.
    if (pid) Deno.kill(pid, "SIGKILL");
    pid = undefined;
  };
}
