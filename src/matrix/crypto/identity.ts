import { decodeRecoveryKey } from "matrix-js-sdk/lib/crypto-api/index.js";
import * as v from "valibot";
import { Slot } from "../../store/slot.ts";
import type { Store } from "../../store/store.ts";
import type { Api } from "../api.ts";
import { type Content, contentSchema, objectAt } from "../events.ts";
import type { Backend } from "./backend.ts";

/** The private master, self-signing and user-signing keys. */
type Secrets = (string | undefined)[];

export type Signing = "signed" | "needs_recovery_key" | "wrong_recovery_key";

export interface IdentityParts {
  api: Api;
  backend: Backend;
  store: Store;
  password?: string;
  recoveryKey?: string;
}

interface Published {
  hasIdentity: boolean;
  device: Content | undefined;
  isSigned: boolean;
}

/** What the homeserver shows others of the bot's identity and of this device. */
export async function publishedKeys(api: Api): Promise<Published> {
  const userId = api.client.getSafeUserId();
  const keys = await api.request({
    method: "POST",
    path: "/keys/query",
    body: { device_keys: { [userId]: [] } },
    answer: v.pipe(contentSchema, v.check((answer) => "device_keys" in answer)),
  });
  const device = objectAt(keys, "device_keys", userId, api.client.getDeviceId() ?? "");
  const signers = Object.keys(objectAt(keys, "self_signing_keys", userId, "keys") ?? {});
  return {
    hasIdentity: objectAt(keys, "master_keys", userId) !== undefined,
    device,
    isSigned: signers.some((signer) => signer in (objectAt(device, "signatures", userId) ?? {})),
  };
}

/**
 * Has the bot's identity sign this device, since clients withhold keys from unsigned ones.
 * It makes an identity only where the account has none, and never replaces one.
 */
export async function crossSign(parts: IdentityParts): Promise<Signing> {
  const { api, backend, store, recoveryKey } = parts;
  const userId = api.client.getSafeUserId();
  // Kept apart from the device's keys, so that the next device can be signed as well.
  const slot = new Slot<Secrets>(store, `identity ${store.vault.subject(userId)}`);
  await backend.outgoingRequestsManager.doProcessOutgoingRequests();
  const published = await publishedKeys(api);

  if (!published.hasIdentity) {
    await createIdentity(parts);
  } else if (!published.isSigned) {
    await backend.userHasCrossSigningKeys(userId, true);
    const hasKeys = await adopt(backend, await ownSecrets(backend)) ||
      await adopt(backend, await slot.read()) ||
      await adopt(backend, recoveryKey ? await recoverSecrets(api, recoveryKey) : undefined);
    if (!hasKeys) return recoveryKey ? "wrong_recovery_key" : "needs_recovery_key";
    await backend.crossSignDevice(api.client.getDeviceId() ?? "");
  }
  const secrets = await ownSecrets(backend);
  if (secrets) await store.write([slot.put(secrets)]);
  if (!(await publishedKeys(api)).isSigned) throw new Error("the homeserver kept no signature");
  return "signed";
}

function createIdentity({ api, backend, password }: IdentityParts): Promise<void> {
  const identifier = { type: "m.id.user", user: api.client.getSafeUserId() };
  return backend.bootstrapCrossSigning({
    setupNewCrossSigning: true,
    // Only older servers ask for the password before a first identity.
    async authUploadDeviceSigningKeys(upload) {
      await upload(null).catch(async (error) => {
        if (!password || error?.httpStatus !== 401 || (await publishedKeys(api)).hasIdentity) {
          throw error;
        }
        await upload({
          type: "m.login.password",
          identifier,
          password,
          session: error.data?.session,
        });
      });
    },
  });
}

async function ownSecrets({ olmMachine }: Backend): Promise<Secrets | undefined> {
  const keys = await olmMachine.exportCrossSigningKeys();
  return keys?.self_signing_key
    ? [keys.masterKey, keys.self_signing_key, keys.userSigningKey]
    : undefined;
}

/** The library refuses keys that don't belong to the published identity. */
async function adopt({ olmMachine }: Backend, secrets: Secrets | undefined): Promise<boolean> {
  if (!secrets?.[1]) return false;
  const [master, self, user] = secrets;
  return await olmMachine.importCrossSigningKeys(master, self, user)
    .then((status) => status.hasSelfSigning, () => false);
}

async function recoverSecrets({ client }: Api, recoveryKey: string): Promise<Secrets | undefined> {
  let key: Uint8Array<ArrayBuffer>;
  try {
    key = decodeRecoveryKey(recoveryKey.replace(/\s/g, ""));
  } catch {
    return undefined;
  }
  const [keyId, description] = await client.secretStorage.getKey() ?? [];
  if (!keyId || !description || !await client.secretStorage.checkKey(key, description)) {
    return undefined;
  }
  client.cryptoCallbacks.getSecretStorageKey = () => Promise.resolve([keyId, key]);
  try {
    const kinds = ["master", "self_signing", "user_signing"] as const;
    return await Promise.all(
      kinds.map((kind) => client.secretStorage.get(`m.cross_signing.${kind}`)),
    );
  } finally {
    client.cryptoCallbacks.getSecretStorageKey = undefined;
  }
}
