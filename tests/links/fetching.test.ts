import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { until } from "../../scripts/rig/until.ts";
import { TestBot } from "../support/bot.ts";
import { answerCard, cardFor } from "../support/cards.ts";
import { roomwarden } from "../support/cli.ts";
import { Community, sharedSynapse } from "../support/community.ts";
import { html, startSite } from "../support/site.ts";

const synapse = sharedSynapse();
const LOOPBACK = { fetch_allow_networks: ["127.0.0.0/8"] };
const never = () => new Promise(() => {});

Deno.test("shorteners", async (t) => {
  using site = startSite();
  const to = (page) => () => Response.redirect(site.url(page));
  Object.assign(site.pages, {
    "short.example/good": to("plimbury.org/page"),
    "short.example/bad": to("short.example/worse"),
    "short.example/worse": to("plimbury.org/out"),
    "plimbury.org/out": to("zorvenix.com/win"),
    "short.example/new": (request) =>
      request.method === "GET" ? to("quaddlefen.net/x")() : new Response(null, { status: 405 }),
    "short.example/loop": to("short.example/loop"),
    "short.example/slow": never,
  });
  const links = { ...LOOPBACK, shorteners: ["short.example"], link_preview_timeout: 600 };
  const files = { "whitelists/short.txt": "short.example\n" };
  await using community = await Community.start(synapse(), { config: { links }, files });
  const { bot, member, room } = community;
  const post = (...pages) => member.say(room, pages.map(site.url).join(" "));

  await t.step("every link and every hop is judged, and no blocked host is contacted", async () => {
    const good = await post("short.example/good");
    await community.removed(await post("short.example/good", "short.example/bad"));
    assert.ok(await community.stays(good));
    assert.ok(!site.requests.includes("zorvenix.com/win"));
    assert.equal(site.requests.filter((page) => page === "short.example/good").length, 1);
  });

  await t.step(
    "the review is of where it leads, or of the one link if that can't be told",
    async () => {
      await community.removed(await post("short.example/new"));
      await cardFor(community, "quaddlefen.net");
      await community.removed(await post("short.example/loop"));
      await answerCard(community, "short.example/loop", "✅");
      await community.hears(/approved\):\n.*loop/);
      await community.removed(await post("short.example/missing"));
    },
  );

  await t.step(
    "a slow site delays no other message, and a restart doesn't lose the slow one",
    async () => {
      const slow = await post("short.example/slow");
      await until("the request", () => site.requests.includes("short.example/slow"));
      await community.removed(await member.say(room, "https://zorvenix.com"));
      await community.removed(await post("short.example/worse"));
      assert.ok(await community.stays(slow));
      await bot.restart({ links: { link_preview_timeout: 0.2 } });
      await community.removed(slow);
    },
  );

  await t.step("a private address isn't contacted", async () => {
    await bot.reload({ links: { fetch_allow_networks: [] } });
    await community.removed(await post("short.example/private"));
    assert.ok(!site.requests.includes("short.example/private"));
  });
});

Deno.test("previews", async (t) => {
  using site = startSite();
  const page = (title) =>
    html(
      `<meta property="og:title" content="${title}"><meta property="og:description" content="&lt;b>see https://zorvenix.com">`,
    );
  for (
    const name of [
      "plimbury.org/1",
      "a.plimbury.org/2",
      "a.plimbury.org/3",
      "quiet.example/4",
      "quiet.example/5",
      "plimbury.org/6",
    ]
  ) {
    site.pages[name] = page(`Title ${name.at(-1)}`);
  }
  site.pages["plimbury.org/away"] = () => Response.redirect(site.url("zorvenix.com/x"));
  const links = { ...LOOPBACK, enable_link_previews: true, unknown: "allow" };
  const files = {
    "blacklists/ignore.txt": "quiet.example\nignored-only.example\n",
    "whitelists/custom.txt": "quiet.example\n",
  };
  await using community = await Community.start(synapse(), { config: { links }, files });
  const { bot, member, room } = community;
  const post = (name) => member.say(room, site.url(name));

  await t.step("an allowed link gets its title and description, as harmless text", async () => {
    await post("plimbury.org/1");
    const { content } = await community.hears(/Title 1/);
    assert.equal(
      content.formatted_body,
      "<strong>Title 1</strong><br>&lt;b&gt;see hxxps://zorvenix[.]com",
    );
  });

  await t.step("!ignore and ignore.txt stop previews, and allow nothing", async () => {
    await community.ask("!ignore plimbury.org other.example");
    await bot.restart();
    for (const name of ["a.plimbury.org/2", "quiet.example/4", "unknown.example/x"]) {
      await post(name);
    }
    assert.match(
      await community.ask("!urlstatus other.example ignored-only.example"),
      /unknown.*\n.*unknown/,
    );
    await community.settled();
    await community.ask("!unignore plimbury.org quiet.example");
    for (const name of ["plimbury.org/away", "a.plimbury.org/3", "quiet.example/5"]) {
      await post(name);
    }
    await community.hears(/Title 3/);
    await community.hears(/Title 5/);
  });

  await t.step("nothing else was fetched, nor is with enable_link_previews off", async () => {
    await bot.reload({ links: { enable_link_previews: false } });
    await post("plimbury.org/6");
    await community.settled();
    assert.deepEqual(site.requests.sort(), [
      "a.plimbury.org/3",
      "plimbury.org/1",
      "plimbury.org/away",
      "quiet.example/5",
    ]);
  });
});

Deno.test("a subscription keeps its last good copy", async (t) => {
  using site = startSite();
  const serve = (answer) => site.pages["lists.example/scams"] = answer;
  const subscriptions = [{
    url: `${site.url("lists.example/scams")}?token=hush-hush-hush`,
    interval: "1s",
    max_megabytes: 1,
  }];
  await using bot = new TestBot({ config: { links: { subscriptions } } });
  const verdict = async (host) =>
    (await roomwarden(["scan", `https://${host}`], { cwd: bot.folder.path })).out;
  let unchanged = 0;
  serve(({ headers }) =>
    headers.get("if-none-match") === '"one"'
      ? (unchanged++, new Response(null, { status: 304 }))
      : new Response(gzipSync("first.example\n"), { headers: { etag: '"one"' } })
  );
  await bot.launch();
  await until("a conditional request", () => unchanged > 0);
  assert.match(await verdict("first.example"), /^blocked.*\n.*in lists.example:\d+\/scams\n/);

  const faults = [
    [() => new Response("down", { status: 503 }), /HTTP 503/],
    [() => new Response(""), /empty|no list/],
    [html("<!doctype html><html><body>\nsecond.example\n</body></html>"), /HTML|web page/i],
    [() => new Response("second.example\n".repeat(80_000)), /large|more than|bytes/],
  ];
  for (const [answer, reason] of faults) {
    await t.step(String(reason), async () => {
      bot.log = "";
      serve(answer);
      await bot.logged(reason);
      assert.doesNotMatch(bot.log, /hush/);
      assert.match(await verdict("first.example"), /^blocked/);
    });
  }

  bot.log = "";
  serve(() => new Response("second.example\n"));
  await bot.logged(/lists loaded/);
  assert.match(await verdict("first.example"), /^unknown/);
  assert.match(await verdict("second.example"), /^blocked/);
});
