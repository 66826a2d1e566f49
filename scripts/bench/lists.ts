/** Loading millions of domains, against a `Set` of strings. */

import { writeLists } from "./domains.ts";
import { type Figure, printFigures } from "./figure.ts";
import type { Measurement } from "./lists-child.ts";

const DOMAINS = 6_500_000;
const FILES = 24;

async function inChild(mode: "set" | "load" | "reload", folder: string): Promise<Measurement> {
  const script = import.meta.resolve("./lists-child.ts");
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--v8-flags=--expose-gc", script, mode, folder, String(DOMAINS)],
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`The "${mode}" measurement failed`);
  return JSON.parse(new TextDecoder().decode(stdout));
}

function faster(name: string, ours: number, baseline: number, times: number): Figure {
  const ratio = baseline / ours;
  const target = `at least ${times} times as fast`;
  return { name, ours, baseline, unit: "ms", ratio, target, met: ratio >= times };
}

function atMost(name: string, ours: number, baseline: number, most: number, unit: string): Figure {
  const target = `at most ${most} ${unit}`;
  return { name, ours, baseline, unit, ratio: baseline / ours, target, met: ours <= most };
}

export async function run(): Promise<Figure[]> {
  const folder = await Deno.makeTempDir({ prefix: "roomwarden-bench-" });
  try {
    const meanLength = await writeLists(`${folder}/block`, DOMAINS, FILES);
    await Deno.mkdir(`${folder}/allow`);
    const set = await inChild("set", folder);
    const cold = await inChild("load", folder);
    const restart = await inChild("load", folder);
    const reload = await inChild("reload", folder);

    const memory = (name: string, { residentBytes }: Measurement): Figure =>
      atMost(name, residentBytes / DOMAINS, set.residentBytes / DOMAINS, 16, "bytes");
    const lists = `${DOMAINS / 1e6} million domains of ${meanLength.toFixed(1)} characters`;
    return [
      faster(`Cold load of ${lists}`, cold.loadMs, set.loadMs, 3),
      faster("Restart with unchanged lists", restart.loadMs, set.loadMs, 20),
      memory("Memory a domain, after a cold load", cold),
      memory("Memory a domain, after a reload", reload),
      atMost("Longest stall in a reload", reload.longestStallMs, set.longestStallMs, 100, "ms"),
      atMost(`Lookup across ${FILES} files`, cold.lookupNs, set.lookupNs, 1000, "ns"),
    ];
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

if (import.meta.main) printFigures(await run());
