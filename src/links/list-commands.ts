import { type Kind, many } from "../commands/args.ts";
import { type Command, defineCommand } from "../commands/define.ts";
import type { Core } from "../core/core.ts";
import type { Effects } from "../core/effects.ts";
import { lines, type Rich } from "../text/rich.ts";
import type { Library } from "./library.ts";
import { isSweeping, Listings, readEntry } from "./listings.ts";
import type { Entry, Verdict } from "./lists/mod.ts";
import { type LinkTexts, linkTexts } from "./texts.ts";

/** A list entry as a command's argument. */
export function entryKind(t: LinkTexts): Kind<Entry> {
  return { expected: () => t.expectedEntry, parse: readEntry };
}

/** The commands that edit the lists and look things up in them. */
export function listCommands(core: Core, library: Library): Command[] {
  const t = core.texts(linkTexts);
  const listings = new Listings(core, library);
  const args = { domain: many(entryKind(t)) };

  function standing(entry: Entry): Rich {
    const match = listings.standing(entry);
    return match ? t.isListed(entry.text, match) : t.isUnknown(entry.text);
  }

  function listing(name: "block" | "allow", kind: Verdict): Command {
    return defineCommand({
      name,
      summary: () => t[`${name}Summary`],
      permission: "links.edit",
      args,
      async run({ domain: entries }, { sender, reply, confirm }) {
        const suffixes = entries.filter(isSweeping);
        if (suffixes.length > 0) confirm(t.confirmSuffix(kind, suffixes.map(({ text }) => text)));
        return [
          entries.map((entry) => listings.list(entry, kind, sender)),
          reply(lines(...entries.map(({ text }) => t.listed(kind, text)))),
          await library.onChange(sender),
        ];
      },
    });
  }

  function unlisting(name: "unblock" | "unallow", kind: Verdict): Command {
    return defineCommand({
      name,
      summary: () => t[`${name}Summary`],
      permission: "links.edit",
      args,
      async run({ domain: entries }, { sender, reply }) {
        const effects: Effects[] = [];
        const told = entries.map((entry) => {
          const change = listings.unlist(entry, kind, sender);
          effects.push(change);
          return [(change ? t.unlisted : t.notListed)(kind, entry.text), " ", standing(entry)];
        });
        return [effects, reply(lines(...told)), await library.onChange(sender)];
      },
    });
  }

  return [
    defineCommand({
      name: "urlstatus",
      summary: () => t.urlstatusSummary,
      permission: "links.read",
      args,
      run: ({ domain: entries }, { reply }) => reply(lines(...entries.map(standing))),
    }),
    listing("block", "blocked"),
    unlisting("unblock", "blocked"),
    listing("allow", "allowed"),
    unlisting("unallow", "allowed"),
  ];
}
