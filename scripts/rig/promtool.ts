import { tempFolder } from "./cleanup.ts";
import { canInstallPackages, findProgram, outputOf, type Progress, runStep } from "./system.ts";

/** The path of a program. A missing one is taken from its package first, if we are root with apt. */
async function ensure(program: string, onProgress?: Progress): Promise<string> {
  const installed = findProgram(program);
  if (installed) return installed;
  if (!canInstallPackages()) {
    throw new Error(`${program} is not installed. Put it on the PATH, for instance with:

  sudo apt-get install --no-install-recommends prometheus prometheus-alertmanager`);
  }

  await runStep("Updating the package lists", ["apt-get", "update"], { onProgress });
  // Unpacked rather than installed, because installing would start a server.
  using folder = tempFolder();
  const step = { onProgress, cwd: folder.path };
  // In older releases promtool has no package of its own.
  const name = outputOf(["apt-cache", "show", program]) ? program : "prometheus";
  const path = `/usr/local/bin/${program}`;
  await runStep(`Fetching ${program}`, ["apt-get", "download", name], step);
  await runStep(`Unpacking ${program}`, ["sh", "-c", "dpkg-deb --extract ./*.deb ."], step);
  await runStep(`Installing ${path}`, ["install", "-D", `usr/bin/${program}`, path], step);
  if (program === "prometheus-alertmanager") {
    // Debian's build reads its default templates from there, and won't start without them.
    await runStep(
      "Installing its templates",
      ["cp", "-rn", "usr/share/prometheus", "/usr/share"],
      step,
    );
  }
  return path;
}

export function ensurePromtool(onProgress?: Progress): Promise<string> {
  return ensure("promtool", onProgress);
}

export function ensurePrometheus(onProgress?: Progress): Promise<string> {
  return ensure("prometheus", onProgress);
}

export async function ensureAlertmanager(onProgress?: Progress): Promise<string> {
  return findProgram("alertmanager") ?? await ensure("prometheus-alertmanager", onProgress);
}
