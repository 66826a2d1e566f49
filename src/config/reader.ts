import { resolve } from "node:path";
import type { BaseIssue } from "valibot";
import { formatPath, type KeyPath, type Problem, quote, whyUnreadable } from "./error.ts";
import type { Shape } from "./shape.ts";
import { suggestKey } from "./suggest.ts";
import { readTextFile } from "./text-file.ts";
import { type Entry, plainValue, type Tree } from "./yaml-tree.ts";

type ShapeOf<T extends Shape["type"]> = Extract<Shape, { type: T }>;

/** Where a key stands, and how an error may describe its value. */
interface Place {
  line?: number;
  state: string;
  fix?: string;
}

const FORMS = { empty: "empty", text: "a single value", list: "a list", map: "a section" } as const;

/**
 * Prepares the schema's input from the YAML tree. It does what a schema can't: it knows lines,
 * finds unknown keys, locates paths and fetches secrets.
 */
export class Reader {
  readonly #places = new Map<string, Place>();
  readonly #refused = new Set<string>();

  constructor(
    private readonly root: Shape,
    private readonly folder: string,
    private readonly problems: Problem[],
  ) {}

  read(tree: Tree | undefined, shape: Shape = this.root, path: KeyPath = []): unknown {
    if (!tree || tree.type === "empty") return this.#absent(shape, path);
    this.#note(path, tree.line, stateOf(tree, shape), shape.fix);
    switch (shape.type) {
      case "section":
        return this.#section(tree, shape, path);
      case "map":
        return this.#map(tree, shape, path);
      case "list":
        return this.#list(tree, shape, path);
      case "field":
        return this.#field(tree, shape, path);
      case "opaque":
        return shape.verbatim ? tree : plainValue(tree);
    }
  }

  /** Words an issue that the schema found in what `read` returned. */
  report(issue: BaseIssue<unknown>): void {
    const path = (issue.path ?? []).map(({ key }) => key as string | number);
    const name = formatPath(path);
    if (this.#refused.has(name)) return;
    const place = this.#places.get(name);
    const last = issue.path?.at(-1);
    const isBadKey = last?.origin === "key" && issue.type !== "object";
    const state = isBadKey ? "is not a valid key" : place?.state ?? "is missing";
    const fix = issue.type === "object" ? place?.fix ?? "add it" : issue.message;
    this.problems.push({ line: this.#nearestLine(path), text: `${name} ${state}; ${fix}` });
  }

  #absent(shape: Shape, path: KeyPath): unknown {
    if (shape.type === "section" && (shape.required || shape.fallback)) {
      return this.#keys(new Map(), shape, path);
    }
    const { fallback, locate } = shape;
    return locate && typeof fallback === "string" ? locate(fallback, this.folder) : undefined;
  }

  #section(tree: Tree, shape: ShapeOf<"section">, path: KeyPath): unknown {
    if (tree.type === "map") return this.#keys(tree.entries, shape, path);
    if (tree.type === "text" && shape.shorthand) {
      return this.#keys(
        new Map([[shape.shorthand, { line: tree.line, value: tree }]]),
        shape,
        path,
      );
    }
    const [first] = shape.keys.keys();
    this.#refuse(path, `is ${FORMS[tree.type]}; write keys with values, such as "${first}: ..."`);
    return this.#absent(shape, path);
  }

  #keys(entries: Map<string, Entry>, shape: ShapeOf<"section">, path: KeyPath): unknown {
    for (const [key, { line }] of entries) {
      if (shape.keys.has(key)) continue;
      // What follows a colon or a space in a key is a value, and may be a secret.
      const name = /^[!@#]/.test(key) ? key : key.replace(/[:=\s].*/s, "…");
      const fix = suggestKey(name, path, shape, this.root);
      this.problems.push({
        line,
        text: `${formatPath([...path, name])} is not a known key; ${fix}`,
        isUnknownKey: true,
      });
    }
    const input: Record<string, unknown> = {};
    for (const [key, child] of shape.keys) {
      const entry = entries.get(key);
      this.#note([...path, key], entry?.line, entry ? "is empty" : "is missing", child.fix);
      const value = this.read(entry?.value, child, [...path, key]);
      if (value !== undefined) input[key] = value;
    }
    return input;
  }

  #map(tree: Tree, shape: ShapeOf<"map">, path: KeyPath): unknown {
    if (tree.type !== "map") {
      return this.#refuse(path, `is ${FORMS[tree.type]}; write one key for each ${shape.key.kind}`);
    }
    return Object.fromEntries([...tree.entries].map(([key, { line, value }]) => {
      this.#note([...path, key], line, "is empty");
      return [key, this.read(value, shape.value, [...path, key])];
    }));
  }

  #list(tree: Tree, shape: ShapeOf<"list">, path: KeyPath): unknown {
    // One value needs no brackets.
    const items = tree.type === "list" ? tree.items : [tree];
    return items.map((item, index) => {
      this.#note([...path, index], item.line, "is empty");
      return this.read(item, shape.item, [...path, index]);
    });
  }

  #field(tree: Tree, shape: Shape, path: KeyPath): unknown {
    if (tree.type === "text") return shape.locate?.(tree.text, this.folder) ?? tree.text;
    if (shape.secret && tree.type === "map" && tree.entries.size === 1) {
      const file = tree.entries.get("file")?.value;
      if (file?.type === "text") return this.#secretFile(file.text, path);
      const env = tree.entries.get("env")?.value;
      if (env?.type === "text") return this.#secretVariable(env.text, path);
    }
    return this.#refuse(path, `is ${FORMS[tree.type]}; ${shape.fix}`);
  }

  #secretFile(name: string, path: KeyPath): string | undefined {
    const file = resolve(this.folder, name);
    let fault: string;
    try {
      const text = readTextFile(file).replace(/[\r\n]+$/, "");
      if (text !== "" && !text.includes("\ufffd")) return text;
      fault = text === "" ? "is empty" : "is not UTF-8 text";
    } catch (error) {
      fault = whyUnreadable(error);
    }
    const fix = "name a readable file that holds the secret";
    return this.#refuse(path, `is read from ${JSON.stringify(file)}, which ${fault}; ${fix}`);
  }

  #secretVariable(name: string, path: KeyPath): string | undefined {
    if (!/^[a-z_]\w*$/i.test(name)) {
      return this.#refuse(
        path,
        "names no variable; write the name alone, as in { env: BOT_SECRET }",
      );
    }
    return Deno.env.get(name) ||
      this.#refuse(path, `is read from the variable ${name}, which is unset or empty; set it`);
  }

  /** A section's line is that of its key, which is noted first. */
  #note(path: KeyPath, line: number | undefined, state: string, fix?: string): void {
    const name = formatPath(path);
    this.#places.set(name, { line: this.#places.get(name)?.line ?? line, state, fix });
  }

  #nearestLine(path: KeyPath): number | undefined {
    if (path.length === 0) return undefined;
    return this.#places.get(formatPath(path))?.line ?? this.#nearestLine(path.slice(0, -1));
  }

  #refuse(path: KeyPath, text: string): undefined {
    const name = formatPath(path);
    this.#refused.add(name);
    this.problems.push({ line: this.#places.get(name)?.line, text: `${name} ${text}` });
    return undefined;
  }
}

function stateOf(tree: Tree, shape: Shape): string {
  if (tree.type !== "text") return "can't be used";
  if (tree.text === "") return "is empty";
  return tree.quotable && !shape.secret ? `is ${quote(tree.text)}` : "can't be used";
}
