import vm from "node:vm";

export class OutOfTime extends Error {
  override readonly name = "OutOfTime";
}

// A vm timeout is the one way to stop a running RegExp. Contexts are dear, so one is reused.
const slot: { run?: () => unknown } = vm.createContext({});
const callSlot = new vm.Script("run()");

/** Runs synchronous work, or throws `OutOfTime`. Stopped work skips its `finally` blocks. */
export function withTimeLimit<T>(ms: number, run: () => T): T {
  const timeout = Math.max(1, Math.ceil(ms));
  slot.run = run;
  try {
    return callSlot.runInContext(slot, { timeout });
  } catch (error) {
    if ((error as { code?: unknown } | null)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new OutOfTime(`matching took more than ${timeout} ms`);
  } finally {
    slot.run = undefined;
  }
}
