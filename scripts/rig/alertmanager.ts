import { join } from "node:path";
import { stringify } from "yaml";
import { tempFolder } from "./cleanup.ts";
import { freePort } from "./free-port.ts";
import { launch } from "./prometheus.ts";
import { ensureAlertmanager } from "./promtool.ts";

/** A real Alertmanager on loopback, without a cluster. */
export async function startAlertmanager(
  config: object,
): Promise<{ url: string } & AsyncDisposable> {
  const program = await ensureAlertmanager();
  const folder = tempFolder();
  const configPath = join(folder.path, "config.yaml");
  await Deno.writeTextFile(configPath, stringify(config));

  const address = `127.0.0.1:${freePort()}`;
  const url = `http://${address}`;
  const child = await launch([
    program,
    `--config.file=${configPath}`,
    `--storage.path=${join(folder.path, "data")}`,
    `--web.listen-address=${address}`,
    `--web.external-url=${url}`,
    "--cluster.listen-address=",
  ], url);
  return {
    url,
    async [Symbol.asyncDispose](): Promise<void> {
      await child.kill();
      folder[Symbol.dispose]();
    },
  };
}
