import assert from "node:assert/strict";
import { until } from "../../scripts/rig/until.ts";
import { Community, sharedSynapse } from "../support/community.ts";
import { startSite } from "../support/site.ts";

const synapse = sharedSynapse();

const alert = (alertname, status, labels = {}, more = {}) => ({
  status,
  labels: { alertname, ...labels },
  startsAt: "2026-01-01T10:00:00.123456789Z",
  endsAt: "0001-01-01T00:00:00Z",
  ...more,
});

Deno.test("Alertmanager's webhook", async (t) => {
  const calls = [];
  using site = startSite({
    "127.0.0.1/hook": async (request) => {
      calls.push({ token: request.headers.get("authorization"), body: await request.json() });
      return new Response(null, { status: calls.length === 1 ? 503 : 204 });
    },
  });
  const config = {
    http: { admin_token: "admin", read_token: "read" },
    links: { unknown: "allow" },
    alerts: { token: "alerts" },
  };
  await using community = await Community.start(synapse(), { config });
  const { bot, member, moderator, room, modRoom } = community;
  const ops = await community.newRoom({ name: "Ops" });
  const webhook = {
    url: site.url("127.0.0.1/hook"),
    token: "hook",
    body: { text: "{{ labels.who }} is {{status}}" },
  };
  await bot.reload({
    alerts: {
      routes: [
        { match: { team: "ops" }, rooms: [ops] },
        { match: { alertname: "Raid" }, action: "lockdown" },
        { match: { alertname: "Brief" }, action: "lockdown", target: room, max_duration: "1s" },
        { match: { alertname: "Links" }, action: "tighten_links" },
        { match: { alertname: "Stale" }, action: "reload_lists" },
        { match: { alertname: "Hook" }, action: "webhook", webhook },
      ],
    },
  });
  const request = async (body, token = "alerts") => {
    const response = await fetch(`${bot.url}/alerts/alertmanager`, {
      method: "POST",
      headers: { authorization: `Bearer ${token}` },
      body,
    });
    return [response.status, await response.text()];
  };
  const post = async (...alerts) =>
    assert.equal(
      (await request(JSON.stringify({ version: "4", status: "firing", alerts })))[0],
      200,
    );
  const told = async (
    pattern,
    at = modRoom,
  ) => (await community.settled(),
    (await community.bodies(at)).filter((body) => pattern.test(body)));
  const isLocked = async (
    at = room,
  ) => (await community.settled(),
    (await moderator.state(at, "m.room.join_rules")).join_rule === "invite");

  await t.step("a wrong token gets 401, a bad body 400 and a huge one 413", async () => {
    assert.deepEqual([(await request("{}", "wrong"))[0], (await request("{}", "read"))[0]], [
      401,
      401,
    ]);
    assert.equal((await request('{"alerts": []}', "admin"))[0], 200);
    assert.equal((await request("{oops"))[0], 400);
    const [status, text] = await request(
      JSON.stringify({ alerts: [alert("A", "firing", {}, { startsAt: "soon" })] }),
    );
    assert.equal(status, 400);
    assert.match(text, /alerts.0.startsAt/);
    assert.equal((await request(" ".repeat(2 << 20)))[0], 413);
  });

  await t.step(
    "any alert is told once as firing and once as resolved, in its room, as text",
    async () => {
      const disk = (status) =>
        alert("DiskFull", status, { team: "ops" }, { annotations: { summary: "<b>@room</b>" } });
      await post(disk("firing"), alert("Other", "firing"));
      await bot.restart();
      for (const status of ["firing", "resolved", "resolved", "firing"]) {
        await post(
          disk(status),
          alert("Other", "firing"),
        );
      }
      assert.deepEqual(await told(/./, ops), [
        "🔥 Firing: DiskFull — <b>@room</b>\nteam=ops",
        "✅ Resolved: DiskFull — <b>@room</b>\nteam=ops",
      ]);
      assert.deepEqual(await told(/Other|DiskFull/), ["🔥 Firing: Other"]);
      assert.match((await community.said(ops))[0].content.formatted_body, /&lt;b&gt;/);
    },
  );

  await t.step(
    "a room stays locked until its last alert resolves, and only our rooms can be",
    async () => {
      const raid = (status, kind) => alert("Raid", status, { room_id: room, kind });
      await post(raid("firing", "spam"), raid("firing", "joins"));
      await post(raid("resolved", "spam"));
      assert.equal(await isLocked(), true);
      await post(
        raid("resolved", "joins"),
        ...["all", modRoom, "!elsewhere:x"].map((room_id) => alert("Raid", "firing", { room_id })),
      );
      assert.deepEqual([await isLocked(), await isLocked(ops)], [false, false]);
      assert.equal((await told(/was not run/))[0].match(/was not run/g).length, 3);
    },
  );

  await t.step("an action ends after its longest time", async () => {
    await post(alert("Brief", "firing"));
    await community.hears(/longest time/, modRoom);
    assert.equal(await isLocked(), false);
  });

  await t.step(
    "tighten_links holds unknown links, across a restart, until it resolves",
    async () => {
      await post(alert("Links", "firing", { room_id: room }));
      await community.settled();
      await bot.restart();
      await community.removed(await member.say(room, "https://one.example"));
      assert.ok(await community.stays(await member.say(ops, "https://two.example"), ops));
      await post(alert("Links", "resolved", { room_id: room }));
      await community.settled();
      assert.ok(await community.stays(await member.say(room, "https://three.example")));
    },
  );

  await t.step("reload_lists", async () => {
    bot.write("blacklists/new.txt", "fresh.example\n");
    await post(alert("Stale", "firing"));
    await until(
      "the new list",
      async () =>
        /is blocked/.test(await community.ask("!urlstatus fresh.example", { answer: /fresh/ })),
    );
  });

  await t.step("a webhook is retried, and a label can't add keys to its body", async () => {
    const who = 'x", "admin": "true';
    await post(alert("Hook", "firing", { who }));
    await until("a retry", () => calls.length === 2);
    await post(alert("Hook", "resolved", { who }));
    await until("the resolution", () => calls.length === 3);
    assert.deepEqual(
      calls.slice(1),
      ["firing", "resolved"].map((status) => ({
        token: "Bearer hook",
        body: { text: `${who} is ${status}` },
      })),
    );
  });
});
