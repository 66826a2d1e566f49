import assert from "node:assert/strict";
import { TestBot } from "../support/bot.ts";
import { sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();

async function botWith(user_id, credentials) {
  const homeserver = (await synapse()).url;
  return new TestBot({
    config: { matrix: { homeserver, user_id, encryption: false, ...credentials } },
  });
}

const deviceCount = async (user) => (await user.request("GET", "/devices")).devices.length;

Deno.test("a password makes one device, however often the bot starts", async () => {
  const user = await (await synapse()).register("by-password");
  await using bot = await botWith(user.userId, { password: user.password });
  await bot.start();
  await bot.restart();
  assert.equal(await deviceCount(user), 2);
});

Deno.test("an access token is used as it is", async () => {
  const user = await (await synapse()).register("by-token");
  await using bot = await botWith(user.userId, { access_token: user.accessToken });
  await bot.start();
  assert.equal(await deviceCount(user), 1);
});

Deno.test("a bot that registered itself gets in again after losing its data", async () => {
  const registration_shared_secret = (await synapse()).sharedSecret;
  for (const _ of [1, 2]) {
    await using bot = await botWith("@by-secret:localhost", { registration_shared_secret });
    await bot.start();
    assert.match(bot.log, /signed in user=@by-secret:localhost/);
  }
});

Deno.test("each wrong credential is named with its fix", async (t) => {
  const { sharedSecret, register } = await synapse();
  const taken = await register("taken");
  const cases = [
    [taken.userId, { password: "not-this-one" }, /check matrix.password/],
    [taken.userId, { access_token: "syt_not_this" }, /refuses matrix.access_token/],
    ["@other:localhost", { access_token: taken.accessToken }, /correct matrix.user_id/],
    [taken.userId, { registration_shared_secret: sharedSecret }, /the name is taken/],
    ["@new:localhost", { registration_shared_secret: "not-this-one" }, /is not the homeserver's/],
  ];
  for (const [userId, credentials, fix] of cases) {
    await t.step(String(fix), async () => {
      await using bot = await botWith(userId, credentials);
      await bot.launch();
      await bot.logged(fix);
      assert.match(await (await fetch(`${bot.url}/readyz`)).text(), fix);
      assert.ok(!bot.log.includes(Object.values(credentials)[0]));
    });
  }
});
