import { tempFolder } from "./cleanup.ts";
import { canInstallPackages, findProgram, outputOf, type Progress, runStep } from "./system.ts";

const DESTINATION = "/usr/local/bin/promtool";
const ADVICE = `promtool is not installed. It comes with Prometheus; install that with one of:

  sudo apt-get install --no-install-recommends prometheus
  brew install prometheus`;

/** The path of promtool, which is installed first if it is missing and we are root with apt. */
export async function ensurePromtool(onProgress?: Progress): Promise<string> {
  const installed = findProgram("promtool");
  if (installed) return installed;
  if (!canInstallPackages()) throw new Error(ADVICE);

  await runStep("Updating the package lists", ["apt-get", "update"], { onProgress });
  // Unpacked rather than installed, because installing would start a Prometheus server.
  using folder = tempFolder();
  const inFolder = { onProgress, cwd: folder.path };
  // Newer releases have split it off.
  const name = outputOf(["apt-cache", "show", "promtool"]) ? "promtool" : "prometheus";
  await runStep("Fetching promtool", ["apt-get", "download", name], inFolder);
  await runStep("Unpacking promtool", ["sh", "-c", "dpkg-deb --extract ./*.deb ."], inFolder);
  await runStep(
    `Installing ${DESTINATION}`,
    ["install", "-D", "usr/bin/promtool", DESTINATION],
    inFolder,
  );
  return DESTINATION;
}
