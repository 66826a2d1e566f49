import { createInterface } from "node:readline";
import { Child } from "./child.ts";
import { tempFolder } from "./cleanup.ts";
import clientScript from "./nio-client.py" with { type: "text" };
import { nioPython } from "./synapse-install.ts";
import type { RoomEvent, User } from "./user.ts";

export interface NioEvent extends RoomEvent {
  /** False for clear text, and for an unreadable event, whose type stays m.room.encrypted. */
  decrypted: boolean;
}

export interface SendOptions {
  /** Encrypts with a fresh room key that nobody gets until `shareWithheldKeys`. */
  withholdKey?: boolean;
}

/** An encrypting client that shares no code with the bot. It trusts unverified devices. */
export interface NioClient extends AsyncDisposable {
  readonly userId: string;
  readonly deviceId: string;
  join(roomId: string): Promise<void>;
  say(roomId: string, text: string, options?: SendOptions): Promise<string>;
  /** Refuses a room that is not encrypted. nio sends reactions in the clear. */
  send(roomId: string, type: string, content: object, options?: SendOptions): Promise<string>;
  shareWithheldKeys(): Promise<void>;
  /** Every event, oldest first, decrypted with the keys that have arrived by now. */
  timeline(roomId: string): Promise<NioEvent[]>;
  stop(): Promise<void>;
}

type Call = <T>(command: string, args?: object) => Promise<T>;

/** Logs in to the account with matrix-nio, as a new device whose keys are published on return. */
export async function startNio(
  { url, userId, password }: Pick<User, "url" | "userId" | "password">,
): Promise<NioClient> {
  const python = await nioPython();
  await using undo = new AsyncDisposableStack();
  const store = python.pathFor(undo.use(tempFolder({ dir: python.tempDir })).path);
  const child = new Child([...python.command, "-c", clientScript]);
  undo.defer(() => child.kill());

  const call = connect(child);
  const deviceId = await call<string>("login", { url, user_id: userId, password, store });
  const send: NioClient["send"] = (roomId, type, content, { withholdKey = false } = {}) =>
    call("send", { room_id: roomId, event_type: type, content, withhold_key: withholdKey });

  const resources = undo.move();
  const stop = (): Promise<void> => resources.disposeAsync();
  return {
    userId,
    deviceId,
    join: (roomId) => call("join", { room_id: roomId }),
    say: (roomId, body, options) =>
      send(roomId, "m.room.message", { msgtype: "m.text", body }, options),
    send,
    shareWithheldKeys: () => call("share_withheld_keys"),
    timeline: (roomId) => call("timeline", { room_id: roomId }),
    stop,
    [Symbol.asyncDispose]: stop,
  };
}

/** The client answers in order, so each call takes the next line. */
function connect(child: Child): Call {
  const answers = createInterface({ input: child.process.stdout })[Symbol.asyncIterator]();
  return async (command, args) => {
    child.process.stdin.write(`${JSON.stringify({ command, ...args })}\n`);
    const { done, value } = await answers.next();
    if (done) {
      await child.ended;
      throw new Error(`matrix-nio ended during ${command}:\n${child.errors}`);
    }
    const { result, error } = JSON.parse(value);
    if (error) throw new Error(`matrix-nio could not ${command}:\n${error}`);
    return result;
  };
}
