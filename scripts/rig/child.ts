import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { killAfterOurEnd } from "./cleanup.ts";
import { type Command, systemEnv } from "./system.ts";

const KEPT_CHARACTERS = 8_000;

/** A long-running child process that does not outlive this one. */
export class Child {
  readonly process: ChildProcessWithoutNullStreams;
  readonly ended: Promise<void>;
  running = true;
  /** The end of its standard error, to quote when it fails. */
  errors = "";

  constructor([program, ...args]: Command) {
    // In a process group of its own, so that Ctrl-C reaches us alone.
    this.process = spawn(program, args, { env: systemEnv, detached: true });
    const cancel = killAfterOurEnd(this.process.pid);
    const keep = (text: unknown): void => {
      this.errors = `${this.errors}${text}`.slice(-KEPT_CHARACTERS);
    };
    this.process.stderr.setEncoding("utf8").on("data", keep);
    this.process.stdin.on("error", keep);
    this.process.on("error", keep);
    this.ended = new Promise((resolve) => {
      this.process.on("close", () => {
        this.running = false;
        cancel();
        resolve();
      });
    });
  }

  async kill(): Promise<void> {
    if (this.running) this.process.kill("SIGKILL");
    await this.ended;
  }
}
