// Makes sure of everything that the tests need, so that none of them stalls on a first set-up.
import { build } from "../build/build.ts";
import { ensureAlertmanager, ensurePrometheus, ensurePromtool } from "./promtool.ts";
import { nioPython, synapsePython } from "./synapse-install.ts";
import { canInstallPackages, findProgram, type Progress, runStep } from "./system.ts";

async function ensureSystemdAnalyze(onProgress: Progress): Promise<void> {
  if (findProgram("systemd-analyze")) return;
  if (!canInstallPackages()) {
    throw new Error("systemd-analyze is not installed. It is in the package systemd.");
  }
  await runStep("Updating the package lists", ["apt-get", "update"], { onProgress });
  const install = ["apt-get", "install", "--yes", "--no-install-recommends", "systemd"] as const;
  await runStep("Installing systemd-analyze", install, { onProgress });
}

try {
  const steps = [synapsePython, nioPython, ensurePromtool, ensurePrometheus, ensureAlertmanager];
  for (const step of steps) await step(console.log);
  await ensureSystemdAnalyze(console.log);
  await build({ onProgress: console.log });
} catch (error) {
  console.error((error as Error).message);
  Deno.exit(1);
}
