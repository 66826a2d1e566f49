/** Turns YAML into a small tree that knows its lines, with aliases and merge keys expanded. */
import * as yaml from "yaml";
import { ConfigError, formatPath, type KeyPath, type Problem } from "./error.ts";
import { quoteIds } from "./quote-ids.ts";

const MAX_DEPTH = 32;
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

const QUOTE_IT = "put the whole value in quotes";
const TOO_DEEP = `values are nested more than ${MAX_DEPTH} deep; flatten them`;
const INDENT_OR_QUOTE =
  `line it up with the keys beside it, put a space after the colon, and if the value has any of : # [ ] { } , ${QUOTE_IT}`;

/** The library's own messages quote the source, which may be a secret. */
const SYNTAX_FIXES: Partial<Record<yaml.ErrorCode, string>> = {
  TAB_AS_INDENT: "a tab is used to indent; use spaces",
  BAD_DQ_ESCAPE: "a backslash in double quotes starts an escape; use single quotes",
  BAD_SCALAR_START: `the value starts with a character that YAML reserves; ${QUOTE_IT}`,
  TAG_RESOLVE_FAILED: `YAML reads a leading "!" as a tag; ${QUOTE_IT}`,
  MULTIPLE_DOCS: 'a second document starts here; remove the "---"',
  RESOURCE_EXHAUSTION: TOO_DEEP,
};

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
    return new TreeBuilder(document, file, lineOf, problems).build(document.contents, [], 1);
  } catch (error) {
    throw error instanceof RangeError ? new ConfigError(file, [{ text: TOO_DEEP }]) : error;
  }
}

function characterFault(text: string): Problem | undefined {
  for (const [index, content] of text.split("\n").entries()) {
    if (/^[ \t]*#/.test(content) && !/[^\P{Cc}\t]/u.test(content)) continue;
    const line = index + 1;
    if (/[^\P{Cc}\t]|\ufffd/u.test(content)) {
      return { line, text: "this line has bytes that are not text; save the file as UTF-8" };
    }
    if (/^ *[\u00a0\u3000]/.test(content)) {
      return { line, text: "a no-break or wide space is used to indent; use ordinary spaces" };
    }
  }
}

function syntaxProblem(
  error: yaml.YAMLError,
  document: yaml.Document,
  source: string,
  lineOf: (offset: number) => number,
): Problem {
  let offset = error.pos[0];
  let fix = SYNTAX_FIXES[error.code] ?? `this is not valid YAML; ${INDENT_OR_QUOTE}`;
  if (error.code === "RESOURCE_EXHAUSTION") return { line: lineOf(offset), text: fix };

  // An open quote or bracket is noticed where the text ends, but is fixed where it starts.
  if (/Missing closing|must .*end with a/.test(error.message)) {
    fix = "a quote or bracket that opens here is not closed; close it";
    yaml.visit(document, {
      Value(_, node): void {
        const [start = 0, , end = 0] = node.range ?? [];
        const [opener = "", last = ""] = [
          source[start],
          source.slice(start + 1, end).trim().at(-1),
        ];
        const closer = { '"': '"', "'": "'", "[": "]", "{": "}" }[opener];
        if (closer && last !== closer && start < error.pos[0] && error.pos[0] <= end) {
          offset = start;
        }
      },
    });
  }
  const line = lineOf(offset);
  const key = /^[\s-]*([a-z_]{1,40}):\s/.exec(source.split("\n")[line - 1] + "\n")?.[1];
  return { line, text: key ? `${key}: ${fix}` : fix };
}

class TreeBuilder {
  readonly #targets = new Map<yaml.Alias, yaml.Node | undefined>();
  #values = 0;

  constructor(
    document: yaml.Document,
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
    const sign = node.anchor ? "&" : /^[^\s#]/.test(node.comment ?? "") ? "#" : undefined;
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

/** The tree as plain data, with YAML's own types. */
export function plainValue(tree: Tree): unknown {
  switch (tree.type) {
    case "empty":
      return null;
    case "text":
      return tree.value;
    case "list":
      return tree.items.map(plainValue);
    case "map":
      return Object.fromEntries([...tree.entries].map(([key, e]) => [key, plainValue(e.value)]));
  }
}
