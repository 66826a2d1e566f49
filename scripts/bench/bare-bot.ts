/** The baseline: the least that a program can do to remove spam. Arguments: homeserver, token. */

import { textAt } from "../../src/matrix/events.ts";
import { type RoomEvent, User } from "../rig/user.ts";

interface Sync {
  next_batch: string;
  rooms?: { join?: Record<string, { timeline: { events: RoomEvent[] } }> };
}

const [url = "", token = ""] = Deno.args;
const user = new User(url, "", "", token);
const filter = encodeURIComponent(JSON.stringify({ room: { timeline: { limit: 100 } } }));
let { next_batch: since } = await user.request<Sync>("GET", "/sync");
console.log("ready");
while (true) {
  const sync = await user.request<Sync>(
    "GET",
    `/sync?timeout=30000&since=${since}&filter=${filter}`,
  );
  since = sync.next_batch;
  for (const [roomId, { timeline }] of Object.entries(sync.rooms?.join ?? {})) {
    for (const { event_id, content } of timeline.events) {
      if (textAt(content, "body")?.includes("zorvenix")) void user.redact(roomId, event_id, "spam");
    }
  }
}
