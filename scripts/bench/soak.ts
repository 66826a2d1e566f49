import { readMetric } from "../rig/bot-process.ts";
import { type Figure, printFigures } from "./figure.ts";
import { residentMegabytes, startBareBot, startLiveBot } from "./live.ts";
import { startSyncSource, type SyncSource, SYNTHETIC_USER } from "./sync-source.ts";

interface Soak {
  rate: number;
  early: number;
  late: number;
  peak: number;
}

async function soak(source: SyncSource, pid: number): Promise<Soak> {
  const startedAt = performance.now();
  const samples: number[] = [];
  for (let step = 0; step < 10; step++) {
    await source.deliver(100_000);
    samples.push(residentMegabytes(pid));
  }
  const rate = 1e9 / (performance.now() - startedAt);
  return {
    rate,
    early: samples[0] ?? NaN,
    late: samples.at(-1) ?? NaN,
    peak: Math.max(...samples),
  };
}

/** A million events across 1,000 rooms and 50,000 members. */
export async function run(): Promise<Figure[]> {
  using ourSource = startSyncSource();
  using bareSource = startSyncSource();
  let ours: Soak;
  {
    const matrix = {
      homeserver: ourSource.url,
      user_id: SYNTHETIC_USER,
      access_token: "synthetic",
    };
    await using bot = await startLiveBot(matrix);
    ours = await soak(ourSource, bot.process.pid);
    const seen = await readMetric(bot.url, "roomwarden_events_total");
    if (seen !== 1e6) throw new Error(`the bot counted ${seen} events, not a million`);
  }
  await using bare = await startBareBot(bareSource.url, "synthetic");
  const theirs = await soak(bareSource, bare.pid);

  const figure = (
    name: string,
    read: (soak: Soak) => number,
    unit: string,
    target: string,
    met: boolean,
  ): Figure => (
    {
      name,
      ours: read(ours),
      baseline: read(theirs),
      ratio: read(ours) / read(theirs),
      unit,
      target,
      met,
    }
  );
  const growth = ({ early, late }: Soak): number => 100 * late / early;
  return [
    figure(
      "Events, 1,000 rooms",
      ({ rate }) => rate,
      "a second",
      "at least 5,000",
      ours.rate >= 5000,
    ),
    figure(
      "Resident, highest of ten samples",
      ({ peak }) => peak,
      "MB",
      "at most 300 MB",
      ours.peak <= 300,
    ),
    figure(
      "Resident after 1,000,000 events against 100,000",
      growth,
      "%",
      "90 to 110 %",
      Math.abs(growth(ours) - 100) <= 10,
    ),
  ];
}

if (import.meta.main) printFigures(await run());
