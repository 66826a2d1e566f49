import { publicUrl } from "../config/addresses.ts";
import type { Config } from "../config/schema.ts";

export interface ScrapeJob {
  job_name: string;
  scrape_interval: string;
  scheme: string;
  metrics_path: string;
  authorization?: { credentials: string };
  static_configs: { targets: string[] }[];
}

/** An item for Prometheus's `scrape_configs`. It holds `metrics.token`, if there is one. */
export function scrapeJob(config: Config): ScrapeJob {
  const { protocol, host, pathname } = new URL(`${publicUrl(config)}/metrics`);
  const { token } = config.metrics;
  return {
    job_name: "roomwarden",
    // The rules for waves look at one minute, and need several samples in it.
    scrape_interval: "15s",
    scheme: protocol.slice(0, -1),
    metrics_path: decodeURI(pathname),
    ...token && { authorization: { credentials: token } },
    static_configs: [{ targets: [host] }],
  };
}
