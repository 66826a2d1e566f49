/** Turns YAML into a small tree that knows its lines, with aliases and merge keys expanded. */
import * as yaml from "yaml";
import { ConfigError, formatPath, type KeyPath, type Problem } from "./error.ts";
import { quoteIds } from "./quote-ids.ts";
import { characterFault, MAX_DEPTH, QUOTE_IT, syntaxProblem, TOO_DEEP } from "./yaml-faults.ts";

const MAX_VALUES = 100_000;

export type Tree =
  & { line: number }
  & (
    | { type: "empty" }
    /** `text` is what was typed, `value` what YAML makes of it: "007" and 7. */
    | { type: "text"; text: string; value: unknown; quotable: boolean }
    | { type: "list"; items: Tree[] }
    | { type: "map"; entries: Map<string, Entry> }
  );

export interface Entry {
  line: number;
  value: Tree;
}

/** Throws on broken YAML. Faults that leave the rest readable are added to `problems`. */
export function parseTree(text: string, file: string, problems: Problem[]): Tree {
  const plain = text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
  const fault = characterFault(plain);
  if (fault) throw new ConfigError(file, [fault]);

  const lines = new yaml.LineCounter();
  const lineOf = (offset: number): number => lines.linePos(offset).line;
  const options = { lineCounter: lines, prettyErrors: false, uniqueKeys: false };
  const source = quoteIds(plain);
  try {
    const document = yaml.parseDocument(source, options);
    const badTags = document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED");
    // Errors after the first are mostly its echoes.
    const [first] = [...document.errors, ...badTags].sort((a, b) => a.pos[0] - b.pos[0]);
    if (first) throw new ConfigError(file, [syntaxProblem(first, document, source, lineOf)]);
    return new TreeBuilder(document, source, file, lineOf, problems).build(
      document.contents,
      [],
      1,
    );
  } catch (error) {
    throw error instanceof RangeError ? new ConfigError(file, [{ text: TOO_DEEP }]) : error;
  }
}

class TreeBuilder {
  readonly #targets = new Map<yaml.Alias, yaml.Node | undefined>();
  #values = 0;

  constructor(
    document: yaml.Document,
    private readonly source: string,
    private readonly file: string,
    private readonly lineOf: (offset: number) => number,
    private readonly problems: Problem[],
  ) {
    const anchors = new Map<string, yaml.Node>();
    yaml.visit(document, {
      Node: (_, node): void => {
        if (yaml.isAlias(node)) this.#targets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
  }

  build(node: unknown, path: KeyPath, parentLine: number): Tree {
    const line = this.#line(node) ?? parentLine;
    if (path.length > MAX_DEPTH) this.#stop(line, TOO_DEEP);
    if (++this.#values > MAX_VALUES) {
      this.#stop(line, `there are over ${MAX_VALUES} values, aliases expanded; use fewer`);
    }
    if (yaml.isAlias(node)) {
      const target = this.#targets.get(node);
      if (!target) this.#stop(line, `${formatPath(path)} starts with "*"; ${QUOTE_IT}`);
      const tree = this.build(target, path, line);
      // The anchor may be on a secret.
      return tree.type === "text" ? { ...tree, line, quotable: false } : tree;
    }
    if (yaml.isScalar(node)) return this.#scalar(node, path, line);
    if (yaml.isMap(node)) return { type: "map", line, entries: this.#entries(node, path, line) };
    if (!yaml.isSeq(node)) return { type: "empty", line };
    const items = node.items.map((item, index) => this.build(item, [...path, index], line));
    return { type: "list", line, items };
  }

  #scalar(node: yaml.Scalar, path: KeyPath, line: number): Tree {
    const text = node.source ?? "";
    if (node.value !== null) {
      // A value that runs over several lines may have swallowed a secret.
      const quotable = this.lineOf(node.range?.[1] ?? 0) === line;
      return { type: "text", line, text, value: node.value, quotable };
    }
    const [, end = 0] = node.range ?? [];
    const looksLikeValue = /^ *#[^\s#]/.test(this.source.slice(end, end + 80));
    const sign = node.anchor ? "&" : looksLikeValue ? "#" : undefined;
    if (sign && text === "") {
      const fix = `${QUOTE_IT}, or remove it`;
      this.#stop(line, `${formatPath(path)} starts with "${sign}", so YAML skips it; ${fix}`);
    }
    return { type: "empty", line };
  }

  #entries(map: yaml.YAMLMap, path: KeyPath, mapLine: number): Map<string, Entry> {
    const own = new Map<string, Entry>();
    const inherited = new Map<string, Entry>();
    for (const pair of map.items) {
      const line = this.#line(pair.key) ?? mapLine;
      // In `{ password: a,b }` the key without a colon is the rest of the secret.
      if (!yaml.isScalar(pair.key) || pair.value === null) {
        const fix = 'write "key: value" with a space, and put a value with , { or } in quotes';
        this.#stop(line, `${formatPath(path)} has an entry that is no key and value; ${fix}`);
      }
      const key = pair.key.source ?? "";
      const value = this.build(pair.value, [...path, key], line);
      const earlier = own.get(key);
      if (key === "<<") {
        for (const base of value.type === "list" ? value.items.toReversed() : [value]) {
          if (base.type !== "map") this.#stop(line, '"<<" merges sections only; write "<<: *name"');
          base.entries.forEach((entry, name) => inherited.set(name, entry));
        }
      } else if (earlier) {
        const text = `${
          formatPath([...path, key])
        } is already set on line ${earlier.line}; keep one`;
        this.problems.push({ line, text });
      } else own.set(key, { line, value });
    }
    return new Map([...inherited, ...own]);
  }

  #line(node: unknown): number | undefined {
    return yaml.isNode(node) && node.range ? this.lineOf(node.range[0]) : undefined;
  }

  #stop(line: number, text: string): never {
    throw new ConfigError(this.file, [{ line, text }]);
  }
}

/** The tree as plain data, with YAML's own types. `section` builds a section from its pairs. */
export function plainValue(
  tree: Tree,
  section: (pairs: [string, unknown][]) => unknown = Object.fromEntries,
): unknown {
  switch (tree.type) {
    case "empty":
      return null;
    case "text":
      return tree.value;
    case "list":
      return tree.items.map((item) => plainValue(item, section));
    case "map":
      return section(
        Array.from(tree.entries, ([key, { value }]) => [key, plainValue(value, section)]),
      );
  }
}
