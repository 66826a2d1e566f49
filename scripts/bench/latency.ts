import { setTimeout as sleep } from "node:timers/promises";
import { startSynapse } from "../rig/synapse.ts";
import type { User } from "../rig/user.ts";
import { type Figure, printFigures } from "./figure.ts";
import { median, SPAM, startBareBot, startLiveBot } from "./live.ts";

const ROUNDS = 100;

interface Sync {
  next_batch: string;
}

/** Milliseconds from sending a message until its sender's sync brings the redaction. */
async function timeRemoval(spammer: User, roomId: string): Promise<number> {
  let { next_batch: since } = await spammer.request<Sync>(
    "GET",
    `/sync?set_presence=offline&filter=${
      encodeURIComponent(JSON.stringify({ room: { rooms: [] }, nonce: crypto.randomUUID() }))
    }`,
  );
  const startedAt = performance.now();
  const eventId = await spammer.say(roomId, SPAM);
  while (true) {
    const sync = await spammer.request<Sync>("GET", `/sync?timeout=30000&since=${since}`);
    if (JSON.stringify(sync).includes(`"redacts":"${eventId}"`)) {
      return performance.now() - startedAt;
    }
    since = sync.next_batch;
  }
}

export async function run(): Promise<Figure[]> {
  await using cleanUp = new AsyncDisposableStack();
  const synapse = cleanUp.use(await startSynapse());
  const [warden, bare, spammer] = await Promise.all([
    synapse.register("warden"),
    synapse.register("bare"),
    synapse.register("spammer"),
  ]);
  const [ourRoom, bareRoom] = [
    await warden.createRoom({ public: true }),
    await bare.createRoom({ public: true }),
  ];
  for (const room of [ourRoom, bareRoom]) await spammer.join(room);

  const bot = { homeserver: synapse.url, user_id: warden.userId, password: warden.password };
  cleanUp.use(await startLiveBot(bot));
  cleanUp.use(await startBareBot(synapse.url, bare.accessToken));

  // They take turns, so that both meet the same machine.
  const [ours, theirs]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [times, room] of [[ours, ourRoom], [theirs, bareRoom]] as const) {
      times.push(await timeRemoval(spammer, room));
      await sleep(50);
    }
  }
  const ratio = median(ours) / median(theirs);
  return [{
    name: "From send to redaction, median",
    ours: median(ours),
    baseline: median(theirs),
    unit: "ms",
    ratio,
    target: "at most 1.2 times",
    met: ratio <= 1.2,
  }];
}

if (import.meta.main) printFigures(await run());
