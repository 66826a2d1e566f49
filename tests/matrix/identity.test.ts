import assert from "node:assert/strict";
import { Api } from "../../src/matrix/api.ts";
import { startBackend } from "../../src/matrix/crypto/backend.ts";
import { TestBot } from "../support/bot.ts";
import { roomwarden } from "../support/cli.ts";
import { sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();

/** Sets up cross-signing and recovery as a person's client would, and gives the recovery key. */
async function setUpIdentity({ url, userId, accessToken }, deviceId) {
  let secret;
  const cryptoCallbacks = {
    cacheSecretStorageKey: (id, _, key) => secret = [id, key],
    getSecretStorageKey: () => Promise.resolve(secret),
  };
  const { client } = new Api({ baseUrl: url, userId, deviceId, accessToken, cryptoCallbacks });
  const backend = await startBackend(client);
  await client.startClient();
  const key = await backend.createRecoveryKeyFromPassphrase();
  await backend.bootstrapCrossSigning({ authUploadDeviceSigningKeys: (upload) => upload(null) });
  await backend.bootstrapSecretStorage({ createSecretStorageKey: () => Promise.resolve(key) });
  const wrong = (await backend.createRecoveryKeyFromPassphrase()).encodedPrivateKey;
  client.stopClient();
  return { right: key.encodedPrivateKey, wrong };
}

Deno.test("an existing identity is joined by recovery key, and never replaced", async () => {
  const user = await (await synapse()).register("has-identity");
  const { device_id } = await user.request("GET", "/account/whoami");
  const keys = await setUpIdentity(user, device_id);
  const published = () =>
    user.request("POST", "/keys/query", { device_keys: { [user.userId]: [] } });
  const before = await published();

  const account = { homeserver: user.url, user_id: user.userId };
  await using bot = new TestBot({ config: { matrix: { ...account, password: user.password } } });
  await bot.start();
  await bot.logged(/set matrix.recovery_key/);
  assert.match(
    (await roomwarden(["doctor"], { cwd: bot.folder.path })).out,
    /warning +encryption .*set matrix.recovery_key/,
  );
  await bot.restart({ matrix: { recovery_key: keys.wrong } });
  await bot.logged(/recovery_key doesn't open/);
  await bot.restart({ matrix: { recovery_key: keys.right } });
  await bot.logged(/device is cross-signed/);

  const after = await published();
  assert.deepEqual(after.master_keys[user.userId].keys, before.master_keys[user.userId].keys);
  const [signer] = Object.keys(before.self_signing_keys[user.userId].keys);
  const devices = Object.values(after.device_keys[user.userId]);
  assert.equal(devices.filter(({ signatures }) => signer in signatures[user.userId]).length, 2);

  // A token taken from that client must not have its device's keys overwritten.
  await using borrower = new TestBot({
    config: { matrix: { ...account, access_token: user.accessToken } },
  });
  await borrower.start();
  assert.match(borrower.log, /another client's keys/);
  assert.deepEqual(
    (await published()).device_keys[user.userId][device_id].keys,
    before.device_keys[user.userId][device_id].keys,
  );
});
