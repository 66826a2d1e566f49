import { join } from "node:path";
import { stringify } from "yaml";
import { Child } from "./child.ts";
import { tempFolder } from "./cleanup.ts";
import { freePort } from "./free-port.ts";
import { ensurePrometheus } from "./promtool.ts";
import type { Command } from "./system.ts";
import { until } from "./until.ts";

export interface Sample {
  metric: Record<string, string>;
  value: number;
}

export interface Prometheus extends AsyncDisposable {
  url: string;
  /** Runs an instant query whose result is a vector. */
  query(promql: string): Promise<Sample[]>;
  /** Shuts the server down. `resume` brings it back with its data, on the same port. */
  pause(): Promise<void>;
  resume(): Promise<void>;
  stop(): Promise<void>;
}

/** Starts a server of the Prometheus family, and waits until it is ready. */
export async function launch(command: Command, url: string): Promise<Child> {
  const child = new Child(command);
  try {
    await until(`${command[0]} to be ready`, async () => {
      if (!child.running) throw new Error(`${command[0]} ended:\n${child.errors}`);
      const response = await fetch(`${url}/-/ready`).catch(() => undefined);
      await response?.body?.cancel();
      return response?.ok;
    });
    return child;
  } catch (error) {
    await child.kill();
    throw error;
  }
}

/** A real Prometheus on loopback that takes remote writes. `rules` is a rule file's text. */
export async function startPrometheus(
  { config = {}, rules }: { config?: object; rules?: string } = {},
): Promise<Prometheus> {
  const program = await ensurePrometheus();
  const folder = tempFolder();
  const [configPath, rulesPath] = [
    join(folder.path, "config.yaml"),
    join(folder.path, "rules.yaml"),
  ];
  const { rule_files = [] } = config as { rule_files?: string[] };
  await Deno.writeTextFile(rulesPath, rules ?? "");
  await Deno.writeTextFile(
    configPath,
    stringify({ ...config, rule_files: [...rule_files, rulesPath] }),
  );

  const address = `127.0.0.1:${freePort()}`;
  const url = `http://${address}`;
  const command: Command = [
    program,
    `--config.file=${configPath}`,
    `--storage.tsdb.path=${join(folder.path, "data")}`,
    `--web.listen-address=${address}`,
    `--web.external-url=${url}`,
    "--web.enable-remote-write-receiver",
  ];
  let child = await launch(command, url);

  async function stop(): Promise<void> {
    await child.kill();
    folder[Symbol.dispose]();
  }

  return {
    url,
    async query(query) {
      const body = new URLSearchParams({ query });
      const { data, error } = await (await fetch(`${url}/api/v1/query`, { method: "POST", body }))
        .json();
      if (error) throw new Error(`Prometheus refused ${query}: ${error}`);
      const result: { metric: Sample["metric"]; value: [number, string] }[] = data.result;
      return result.map(({ metric, value: [, text] }) => ({
        metric,
        value: Number(text.replace("Inf", "Infinity")),
      }));
    },
    async pause() {
      child.process.kill("SIGTERM");
      await child.ended;
    },
    async resume() {
      child = await launch(command, url);
    },
    stop,
    [Symbol.asyncDispose]: stop,
  };
}
