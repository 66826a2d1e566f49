import assert from "node:assert/strict";
import { Gauge, Histogram } from "prom-client";
import { startPrometheus } from "../../scripts/rig/prometheus.ts";
import { until } from "../../scripts/rig/until.ts";
import { receiver, writingBot } from "./receiver.ts";

Deno.test("Prometheus takes the writes, and has no hole after it was stopped", async () => {
  await using prometheus = await startPrometheus({});
  await using witness = receiver();
  await using bot = await writingBot({
    remote_write: [`${prometheus.url}/api/v1/write`, witness.url],
    external_labels: { site: "test" },
  });
  const query = async (promql) => {
    const reply = await fetch(`${prometheus.url}/api/v1/query?query=${encodeURIComponent(promql)}`);
    return (await reply.json()).data.result;
  };
  const value = async (promql) => (await query(promql))[0]?.value[1];
  const common = { help: "Test.", registers: [bot.service.bot.core.metrics] };
  new Histogram({ ...common, name: "wait", buckets: [0.5, 1] }).observe(0.75);
  const brief = new Gauge({ ...common, name: "brief", labelNames: ["room"] });
  brief.set({ room: 'café "1"' }, -2.5);

  assert.equal(await until("a value", () => value(`brief{room='café "1"'}`)), "-2.5");
  assert.equal(await value('up{job="roomwarden",site="test",instance!=""}'), "1");
  const parts = ['bucket{le="0.5"}', 'bucket{le="1"}', 'bucket{le="+Inf"}', "sum", "count"];
  assert.deepEqual(
    await Promise.all(parts.map((part) => value(`wait_${part}`))),
    ["0", "1", "1", "0.75", "1"],
  );

  await prometheus.pause();
  brief.reset();
  await witness.asked(witness.requests.length + 10);
  await prometheus.resume();
  const taken = witness.series("up").map(({ time }) => time);
  const stored = await until("the backlog", async () => {
    const [series] = await query('up{job="roomwarden"}[5m]');
    const times = series?.values.map(([seconds]) => Math.round(seconds * 1000)) ?? [];
    return times.at(-1) >= taken.at(-1) && times;
  });
  assert.deepEqual(stored.slice(0, taken.length), taken);
  assert.equal(await value("brief"), undefined);
  assert.ok(await bot.metric('roomwarden_remote_write_failures_total{target="0"}') > 0);
  assert.equal(await bot.metric("roomwarden_remote_write_dropped_samples_total"), 0);
  assert.ok(!bot.log.includes(prometheus.url));
});
