import type { Catalogue } from "../text/catalogue.ts";
import { code, join, mention, type Rich, rich } from "../text/rich.ts";
import { DECISIONS, type ListMatch, type Verdict } from "./lists/mod.ts";
import { shown } from "./shown.ts";

const via: Record<ListMatch["via"], string> = {
  page: "page",
  exact: "exact",
  wildcard: "wildcard",
  parent: "parent domain",
};

const en = {
  blockSummary: "Blocks domains, *.wildcards or single pages.",
  unblockSummary: "Takes entries off the block lists, also those from files.",
  allowSummary: "Allows domains, *.wildcards or single pages.",
  unallowSummary: "Takes entries off the allow lists, also those from files.",
  urlstatusSummary: "Says whether an address is blocked, allowed or unknown, and why.",

  expectedEntry: "a domain, a wildcard such as *.example.org, or a URL",
  confirmSuffix: (kind: Verdict, entries: string[]): Rich =>
    rich`Anyone can get a name under ${join(entries.map(code))}. All of them would be ${kind}.`,
  listed: (kind: Verdict, entry: string): Rich => rich`${shown(entry)} is now ${kind}.`,
  unlisted: (kind: Verdict, entry: string): Rich =>
    rich`Took ${shown(entry)} off the ${kind === "blocked" ? "block" : "allow"} list.`,
  notListed: (kind: Verdict, entry: string): Rich =>
    rich`${shown(entry)} has no entry of its own on the ${
      kind === "blocked" ? "block" : "allow"
    } list.`,
  isUnknown: (address: string): Rich => rich`${shown(address)} is unknown: it is on no list.`,
  isListed: (address: string, match: ListMatch): Rich =>
    rich`${shown(address)} is ${match.kind} by the entry ${shown(match.entry)} (${
      via[match.via]
    }), ${match.file === DECISIONS ? "which a moderator made" : rich`in ${code(match.file)}`}.`,
  listsStatus: (blocked: number, allowed: number): Rich =>
    `List entries: ${blocked} blocked, ${allowed} allowed.`,

  blockedReason: "Blocked link",
  warning: (userId: string): Rich =>
    rich`${mention(userId)}, I removed your message because it has a blocked link.`,
};

export type LinkTexts = typeof en;
export const linkTexts: Catalogue<LinkTexts> = { en };
