import assert from "node:assert/strict";
import { parse } from "yaml";
import { startAlertmanager } from "../../scripts/rig/alertmanager.ts";
import { startPrometheus } from "../../scripts/rig/prometheus.ts";
import { until } from "../../scripts/rig/until.ts";
import { roomwarden } from "../support/cli.ts";
import { Community, sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();

Deno.test("the loop: spam, scrape, alert, webhook, room locked, resolved, room restored", async () => {
  const alerts = {
    token: "for-alertmanager",
    routes: [{ match: { alertname: "RoomwardenSpamWave" }, action: "lockdown" }],
  };
  await using community = await Community.start(synapse(), { binary: true, config: { alerts } });
  const { bot, member, moderator, room, modRoom } = community;
  const exported = async (what) =>
    (await roomwarden(["export", what], { cwd: bot.folder.path })).out;
  const stateOf = () =>
    Promise.all(
      ["power_levels", "join_rules"].map((type) => moderator.state(room, `m.room.${type}`)),
    );
  const before = await stateOf();

  await using alertmanager = await startAlertmanager({
    route: { receiver: "bot", group_by: ["alertname"], group_wait: "1s", group_interval: "1s" },
    receivers: [{
      name: "bot",
      webhook_configs: [{
        url: `${bot.url}/alerts/alertmanager`,
        http_config: { authorization: { credentials: alerts.token } },
      }],
    }],
  });
  await using prometheus = await startPrometheus({
    rules: await exported("alerts"),
    config: {
      global: { scrape_interval: "1s", evaluation_interval: "1s" },
      scrape_configs: parse(await exported("prometheus")).scrape_configs,
      alerting: {
        alertmanagers: [{ static_configs: [{ targets: [new URL(alertmanager.url).host] }] }],
      },
    },
  });
  await until(
    "a scrape",
    async () =>
      (await prometheus.query(`roomwarden_room_removals_total{room_id="${room}"}`)).length > 0,
  );

  for (let count = 0; count < 20; count++) {
    await member.say(room, "https://zorvenix.com").catch((error) =>
      assert.equal(error.status, 403)
    );
  }
  await community.hears(/Firing: RoomwardenSpamWave \(Lobby\)[^]*Locking down Lobby/, modRoom);
  await community.settled();
  await assert.rejects(member.say(room, "hello?"), { status: 403 });
  await assert.rejects(community.newcomer(), { status: 403 });

  // The shipped rule looks back one minute.
  const said = async (pattern) =>
    (await community.bodies(modRoom)).filter((body) => pattern.test(body));
  await until("the alert to resolve", async () => (await said(/Resolved: RoomwardenSpamWave/))[0], {
    timeoutMs: 120_000,
  });
  await community.settled();
  assert.deepEqual(await stateOf(), before);
  assert.equal((await said(/Firing: RoomwardenSpamWave/)).length, 1);
  await member.say(room, "back again");
});
