import { runHook } from "../charm/hooks.ts";
import type { Verb } from "./verb.ts";

export const hook: Verb = {
  name: "hook",
  summary: "Runs a hook of the charm. Juju calls this.",
  run: runHook,
};
