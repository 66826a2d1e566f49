import assert from "node:assert/strict";
import { launchChromium } from "../../scripts/rig/chromium.ts";
import { until } from "../../scripts/rig/until.ts";
import { answerCard, cardFor, editsOf, restored } from "../support/cards.ts";
import { Community, sharedSynapse } from "../support/community.ts";
import { ADMIN_TOKEN, api, http, loginLink, request, signIn } from "./support.ts";

const synapse = sharedSynapse();
const MARKUP = `<img src=x onerror=alert(1)><b id="injected">'`;
const button = (page, name) => page.getByRole("button", { name });

Deno.test("the console in Chromium", async (t) => {
  const reactions = { rules: { docs: { matches: "manual", reply: "It is in the topic." } } };
  await using community = await Community.start(synapse(), {
    binary: true,
    config: { http, reactions },
  });
  await using browser = await launchChromium();
  const { bot, member, moderator, modRoom, room } = community;
  const page = await browser.newPage();
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  const main = () => page.innerText("main");
  const link = await loginLink(community);

  await t.step("a signed-out visitor is sent to sign in", async () => {
    await page.goto(`${bot.url}/reviews`);
    assert.equal(page.url(), `${bot.url}/login`);
  });

  await t.step("a link outlasts previews, and signs in by keyboard", async () => {
    for (const method of ["GET", "HEAD"]) {
      assert.equal((await request(link, { method })).status, 200);
    }
    await page.goto(link);
    await button(page, "Sign in").press("Enter");
    await page.waitForURL(`${bot.url}/`);
    assert.match(await main(), /On duty in 1 room/);
    assert.equal(await page.evaluate("document.cookie"), "");
    assert.ok(!(await community.bodies(modRoom)).join().includes("link="));
    assert.ok(!bot.log.includes(new URL(link).searchParams.get("link")));
  });

  await t.step("a used link is turned away", async () => {
    const other = await browser.newPage();
    assert.equal((await other.goto(link)).status(), 401);
    assert.match(await other.innerText("main"), /used already/);
    const form = { link: new URL(link).searchParams.get("link") };
    const { status } = await request(`${bot.url}/login`, {
      method: "POST",
      body: new URLSearchParams(form),
    });
    assert.equal(status, 401);
  });

  await t.step("markup in a message or a room's name stays text", async () => {
    await moderator.setState(room, "m.room.name", { name: `Lobby ${MARKUP}` });
    await community.removed(await member.say(room, `${MARKUP} https://quillmere.net/a`));
    await community.settled();
    for (const path of ["audit", "rules", "reviews"]) {
      await page.goto(`${bot.url}/${path}`);
      assert.ok((await page.textContent("main")).includes(`Lobby ${MARKUP}`), path);
      assert.equal(await page.locator("img, #injected").count(), 0, path);
    }
    assert.equal(await page.innerText("blockquote"), `${MARKUP} hxxps://quillmere[.]net/a`);
  });

  await t.step("allowing brings the message back, and closes the card", async () => {
    const card = await cardFor(community, "quillmere.net");
    await button(page, "Allow").click();
    await page.getByText("Nothing to review").waitFor();
    const back = await until("the message", async () => (await restored(community, room))[0]);
    assert.match(back.content.body, /https:\/\/quillmere\.net\/a/);
    const edit = await until("the edit", async () => (await editsOf(community, card))[0]);
    assert.ok(edit.includes(`allowed by ${moderator.userId}`), edit);
  });

  await t.step("a review that chat decided first is left as it is", async () => {
    await community.removed(await member.say(room, "https://drossvale.net/"));
    await page.reload();
    await answerCard(community, "drossvale.net", "❌");
    await until("the decision", async () => (await api(bot, "reviews")).total === 0);
    await button(page, "Allow").click();
    await page.getByText("decided already").waitFor();
    assert.equal((await api(bot, "domains?q=drossvale.net")).found.match.kind, "blocked");
  });

  await t.step("a public suffix is listed only after a question", async () => {
    await page.goto(`${bot.url}/domains?q=*.github.io`);
    await button(page, /^Block/).click();
    await page.getByText("is a public suffix").waitFor();
    assert.equal((await api(bot, "domains?q=a.github.io")).found.match, undefined);
    await button(page, "Yes, block it").click();
    await page.getByText("is now blocked").waitFor();
    assert.match(await community.ask("!urlstatus a.github.io", { answer: /github/ }), /blocked/);
  });

  await t.step("the tester shows what a rule would send", async () => {
    await page.goto(`${bot.url}/rules`);
    await page.fill("textarea", "the manual at https://zorvenix.com");
    await button(page, "Try it").click();
    assert.match(await page.innerText("pre"), /It is in the topic/);
    assert.match(await main(), /Blocked: zorvenix\.com/);
  });

  await t.step("a mute, a ban and a lockdown are undone", async () => {
    const raider = await community.newcomer();
    await community.ask(`!mute ${member.userId} -t 30`, { answer: /muted/i });
    await community.ask(`!ban ${raider.userId} =raid()`, { answer: /banned/i });
    await community.ask("!lockdown all 3h", { answer: /locked/i });
    await page.goto(`${bot.url}/sanctions`);
    assert.match(await main(), /ends in 3 hours/);
    for (const [verb, kind] of [["Unlock", "lockdown"], ["Unmute", "mute"], ["Unban", "ban"]]) {
      await button(page, verb).click();
      await page.getByText(`The ${kind} is lifted`).waitFor();
    }
    assert.match(await main(), /No sanctions in force/);
    assert.equal(await moderator.levelOf(room, member.userId), 0);
    assert.equal(await moderator.membership(room, raider.userId), "leave");
    assert.equal((await moderator.state(room, "m.room.join_rules")).join_rule, "public");
    const { rows } = await api(bot, `audit?q=unban ${raider.userId}`);
    assert.deepEqual(rows.map(({ actor }) => actor), [moderator.userId]);
  });

  await t.step("nothing broke the content security policy", () => {
    assert.deepEqual(complaints, []);
  });

  await t.step("the tree is for those who may read it in chat", async () => {
    assert.equal((await page.goto(`${bot.url}/community`)).status(), 403);
    await bot.reload({ community: { superusers: [moderator.userId] } });
    await community.ask("!role_category add_transient Interests none", { answer: /Interests/ });
    await community.ask("!role add Swimmer 🦦 Interests", { answer: /Swimmer/ });
    await community.ask("!room add Pool private Swimmer", { answer: /Created Pool/ });
    await page.reload();
    assert.match(await page.innerText(".tree .tree"), /Swimmer/);
    assert.match(await main(), /Pool needs Swimmer/);
  });

  await t.step("a demoted moderator is turned away at the next request", async () => {
    const deputy = await community.user("deputy");
    await moderator.invite(modRoom, deputy.userId);
    await deputy.join(modRoom);
    await moderator.setLevel(modRoom, deputy.userId, 50);
    const theirs = await browser.newPage();
    await theirs.goto(await loginLink(community, deputy));
    await button(theirs, "Sign in").click();
    await theirs.waitForURL(`${bot.url}/`);
    await theirs.goto(`${bot.url}/domains?q=fenwhistle.net`);
    await moderator.setLevel(modRoom, deputy.userId, 0);
    await community.settled();
    await button(theirs, /^Block/).click();
    await theirs.getByText("Not allowed").waitFor();
    assert.equal((await api(bot, "domains?q=fenwhistle.net")).found.match, undefined);
    for (const path of ["", "reviews", "audit.csv", "api/domains"]) {
      assert.equal((await theirs.goto(`${bot.url}/${path}`)).status(), 403, path);
    }
    assert.match(await community.ask("!login", { by: deputy }), /may not use/);
  });

  await t.step("it works under a reverse proxy's sub-path", async () => {
    const strays = [];
    await using proxy = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (asked) => {
      const { pathname, search } = new URL(asked.url);
      if (!pathname.startsWith("/warden")) return new Response(`${strays.push(pathname)}`);
      const url = bot.url + pathname.slice("/warden".length) + search;
      const { method, headers, body } = asked;
      return fetch(url, { method, headers, body, redirect: "manual" });
    });
    const public_url = `http://127.0.0.1:${proxy.addr.port}/warden`;
    await bot.reload({ http: { public_url } });
    await using behind = await browser.newPage();
    assert.ok((await loginLink(community)).startsWith(`${public_url}/login?link=`));
    await behind.goto(public_url);
    await behind.fill("#token", ADMIN_TOKEN);
    await button(behind, "Sign in").click();
    await behind.getByRole("link", { name: "Domains", exact: true }).click();
    await button(behind, "Remove quillmere.net").click();
    await behind.getByText("is off the list").waitFor();
    assert.equal((await behind.context().cookies())[0].path, "/warden");
    await button(behind, "Sign out").click();
    await behind.waitForURL(`${public_url}/login`);
    assert.deepEqual(strays, []);
  });
});

Deno.test("no link is sent to a direct chat that others could read", async () => {
  await using community = await Community.start(synapse());
  const { moderator, botId } = community;
  const room = await moderator.createRoom({ direct: true, public: true, invite: [botId] });
  await community.joined(room);
  await community.ask("!login", { room, answer: /in a direct chat/ });
  assert.ok(community.bot.service.bot.core.places.directChat(room));
  assert.doesNotMatch((await community.bodies(room)).join(), /link=/);
});

Deno.test("text from an encrypted room is withheld as it is on cards", async () => {
  await using community = await Community.start(synapse(), { config: { http } });
  const { bot, member, moderator, room } = community;
  await moderator.setState(room, "m.room.encryption", { algorithm: "m.megolm.v1.aes-sha2" });
  await member.say(room, "confidential https://quillmere.net/");
  await until("a review", async () => (await api(bot, "reviews")).total === 1);
  const headers = await signIn(bot.url, { token: ADMIN_TOKEN });
  const shown = async (path) => (await request(`${bot.url}/${path}`, { headers })).text;
  assert.match(await shown("reviews"), /withheld/);
  assert.doesNotMatch(await shown("reviews") + await shown("api/reviews"), /confidential/);
  await bot.reload({ moderation: { show_encrypted_evidence: true } });
  assert.match(await shown("reviews"), /confidential/);
});
