import { type Kind, many } from "../commands/args.ts";
import { type Command, defineCommand } from "../commands/define.ts";
import type { Core } from "../core/core.ts";
import type { Effects } from "../core/effects.ts";
import { lines, type Rich } from "../text/rich.ts";
import { sampleOf } from "./decisions.ts";
import type { Library } from "./library.ts";
import { type Entry, isPublicSuffix, parseEntry, type Verdict } from "./lists/mod.ts";
import { type LinkTexts, linkTexts } from "./texts.ts";

/** A list entry, also as it is copied from a review card, defanged. */
export function entryKind(t: LinkTexts): Kind<Entry> {
  return {
    expected: () => t.expectedEntry,
    parse: (word) =>
      parseEntry(word.replace(/^<|>$/g, "").replace(/^hxxp/i, "http").replace(/\[([.:])\]/g, "$1")),
  };
}

/** The commands that edit the lists and look things up in them. */
export function listCommands(core: Core, library: Library): Command[] {
  const t = core.texts(linkTexts);
  const args = { domain: many(entryKind(t)) };

  function standing(entry: Entry): Rich {
    const { host, path } = sampleOf(entry);
    const match = library.match(host, path);
    return match ? t.isListed(entry.text, match) : t.isUnknown(entry.text);
  }

  function record(name: string, actor: string, { text }: Entry): Effects {
    return core.audit.record({ kind: name, rule: "links.command", actor, detail: text });
  }

  function listing(name: "block" | "allow", kind: Verdict): Command {
    return defineCommand({
      name,
      summary: () => t[`${name}Summary`],
      permission: "links.edit",
      args,
      async run({ domain: entries }, { sender, reply, confirm }) {
        const suffixes = entries.filter(({ host, path }) => !path && isPublicSuffix(host));
        if (suffixes.length > 0) confirm(t.confirmSuffix(kind, suffixes.map(({ text }) => text)));
        return [
          entries.map((
            entry,
          ) => [library.decisions.list(entry.text, kind), record(name, sender, entry)]),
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
          const change = library.decisions.unlist(entry, kind, library.lists);
          if (change) effects.push(change, record(name, sender, entry));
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
