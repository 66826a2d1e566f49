import { type RoomEvent, textAt } from "../matrix/events.ts";
import { findLinks, type Link } from "./find/mod.ts";
import { isPublicSuffix, type ListMatch } from "./lists/mod.ts";

export type Matcher = (host: string, path: string) => ListMatch | undefined;

export interface Finding {
  link: Link;
  match: ListMatch;
}

/** A message's links, sorted by what the lists say of them. */
export interface Judgement {
  blocked: Finding[];
  allowed: Finding[];
  unknown: Link[];
}

/** An event's links. A reaction can be any text; it can't be clicked, but it can advertise. */
export function linksIn(event: Pick<RoomEvent, "type" | "content">): readonly Link[] {
  if (event.type !== "m.reaction") return findLinks(event);
  const content = { body: textAt(event.content, "m.relates_to", "key") };
  return findLinks({ type: "m.room.message", content }).map((link) => ({ ...link, weak: true }));
}

export function judge(links: readonly Link[], match: Matcher): Judgement {
  const judgement: Judgement = { blocked: [], allowed: [], unknown: [] };
  for (const link of links) {
    const found = match(link.host, link.path);
    if (link.weak && !incriminates(found)) continue;
    if (found) judgement[found.kind].push({ link, match: found });
    else judgement.unknown.push(link);
  }
  return judgement;
}

/** Text that only might be a link needs a real listing: blocking `.sh` mustn't remove `build.sh`. */
function incriminates(match: ListMatch | undefined): boolean {
  return match?.kind === "blocked" && !isPublicSuffix(match.entry.replace(/^\*?\./, ""));
}

export function verdictOf(
  { blocked, unknown, allowed }: Judgement,
): "blocked" | "unknown" | "allowed" | "none" {
  if (blocked.length > 0) return "blocked";
  if (unknown.length > 0) return "unknown";
  return allowed.length > 0 ? "allowed" : "none";
}
