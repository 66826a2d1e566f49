import assert from "node:assert/strict";
import { startNio } from "../../scripts/rig/nio.ts";
import { until } from "../../scripts/rig/until.ts";
import { roomwarden } from "../support/cli.ts";
import { Community, sharedSynapse } from "../support/community.ts";

const synapse = sharedSynapse();
const SPAM = "prizes at https://zorvenix.com";

Deno.test("a backup taken under load restores to a bot that reads its encrypted rooms", async (t) => {
  await using community = await Community.start(synapse(), {
    binary: true,
    encrypted: true,
    config: { links: { warn_cooldown: 0 } },
  });
  const { bot, botId, room, moderator } = community;
  await using member = await startNio(community.member);
  const run = (...args) => roomwarden(args, { cwd: bot.folder.path });
  const succeeds = async (...args) => {
    const { code, out, err } = await run(...args);
    assert.equal(code, 0, err);
    return out;
  };
  const published = () =>
    moderator.request("POST", "/keys/query", { device_keys: { [botId]: [] } });
  const devices = async () => Object.keys((await published()).device_keys[botId]);
  const spamWithNewKey = async () => {
    const id = await member.say(room, SPAM, { withholdKey: true });
    await member.shareWithheldKeys();
    return id;
  };
  const readsAndIsRead = async () => {
    const id = await spamWithNewKey();
    await community.removed(id);
    await until("nio to read the warning", async () => {
      const events = await member.timeline(room);
      const at = events.findIndex(({ event_id }) => event_id === id);
      return at >= 0 &&
        events.slice(at).some(({ sender, decrypted, content }) =>
          sender === botId && decrypted && /blocked link/.test(content.body)
        );
    });
  };
  await bot.logged(/is cross-signed/);
  await readsAndIsRead();
  const before = await published();

  await t.step("the backup is taken while messages are being removed", async () => {
    let isDone = false;
    const taking = succeeds("backup", "loaded.db").finally(() => isDone = true);
    const sent = [];
    while (!isDone) sent.push(await member.say(room, SPAM));
    assert.match(await taking, /moderation.secret_salt/);
    for (const id of sent) await community.removed(id);
    assert.match((await run("restore", "loaded.db", "--force")).err, /already using/);
  });

  await t.step("after its keys moved on, it comes back as a new, signed device", async () => {
    for (const _ of [1, 2]) await readsAndIsRead();
    await bot.stop("SIGKILL");
    assert.equal((await run("restore", "loaded.db")).code, 1);
    assert.match(await succeeds("restore", "loaded.db", "--force"), /before-restore[^]*new device/);
    await bot.start();
    await until("a second signature", () => bot.log.match(/is cross-signed/g).length === 2);
    await member.timeline(room);
    await community.removed(await member.say(room, SPAM));
    await readsAndIsRead();
    assert.equal((await devices()).length, 2);
    assert.deepEqual((await published()).master_keys[botId].keys, before.master_keys[botId].keys);
  });

  await t.step("a move with --keep-device misses nothing", async () => {
    await bot.stop();
    await succeeds("backup", "move.db");
    const meanwhile = await spamWithNewKey();
    bot.configure({ data_dir: "./moved" });
    await succeeds("restore", "move.db", "--keep-device");
    await bot.start();
    await community.removed(meanwhile);
    await readsAndIsRead();
    assert.equal((await devices()).length, 2);
  });
});
