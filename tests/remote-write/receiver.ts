import { Buffer } from "node:buffer";
import { PbfReader } from "pbf";
import snappy from "snappyjs";
import { until } from "../../scripts/rig/until.ts";
import { TestBot } from "../support/bot.ts";

export const STALE_BITS = "020000000000f07f";

export function decode(body) {
  const label = (tag, pair, pbf) => pair[tag - 1] = pbf.readString();
  const sample = (tag, into, pbf) => {
    if (tag === 2) return into.time = pbf.readVarint();
    into.bits = Buffer.from(pbf.buf.subarray(pbf.pos, pbf.pos + 8)).toString("hex");
    into.value = pbf.readDouble();
  };
  const series = (tag, into, pbf) => {
    if (tag === 2) return pbf.readMessage(sample, into);
    const [name, value] = pbf.readMessage(label, []);
    into.labels[name] = value;
  };
  return new PbfReader(snappy.uncompress(body))
    .readFields((_, all, pbf) => all.push(pbf.readMessage(series, { labels: {} })), []);
}

/** A loopback receiver whose answer a test can change. */
export function receiver(status = 204) {
  const abort = new AbortController();
  const options = { hostname: "127.0.0.1", port: 0, signal: abort.signal, onListen() {} };
  const server = Deno.serve(options, async (request) => {
    const { headers } = request;
    const samples = decode(await request.bytes());
    const seen = { headers, samples, time: samples[0].time };
    self.requests.push(seen);
    const response = await self.answer(seen);
    if (response.ok) self.stored.push(seen);
    return response;
  });
  const self = {
    url: `http://127.0.0.1:${server.addr.port}/write`,
    requests: [],
    stored: [],
    status,
    answer: (_request) => new Response(null, { status: self.status }),
    series: (name) =>
      self.stored.flatMap(({ samples }) => samples).filter((s) => s.labels.__name__ === name),
    asked: (count) => until(`${count} requests`, () => self.requests.length >= count),
    async [Symbol.asyncDispose]() {
      abort.abort();
      await server.finished;
    },
  };
  return self;
}

/** A bot without a Matrix account, so it is never in sync. */
export async function writingBot(metrics) {
  const bot = new TestBot({ config: { metrics: { remote_write_interval: "100ms", ...metrics } } });
  await bot.launch();
  return bot;
}
