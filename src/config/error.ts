/** One thing that is wrong in a config. The text names the fix, and never holds a secret. */
export interface Problem {
  line?: number;
  text: string;
  isUnknownKey?: boolean;
}

const MAX_SHOWN = 50;

/** A config that can't be used. The message has one line for each problem, in the file's order. */
export class ConfigError extends Error {
  override readonly name = "ConfigError";

  constructor(file: string, readonly problems: readonly Problem[]) {
    const lines = problems
      .toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0))
      .map(({ line, text }) => `${file}${line === undefined ? "" : `:${line}`}: ${text}`);
    const hidden = lines.splice(MAX_SHOWN).length;
    if (hidden > 0) lines.push(`${file}: and ${hidden} more; fix the above first`);
    super(lines.join("\n"));
  }
}

/** The way to a value: keys of sections and positions in lists. */
export type KeyPath = readonly (string | number)[];

/** Writes `links.subscriptions[0].url`. */
export function formatPath(path: KeyPath): string {
  const steps = path.map((step) => {
    if (typeof step === "number") return `[${step}]`;
    return `.${/^[\w-]{1,80}$/.test(step) ? step : quote(step)}`;
  });
  return steps.join("").replace(/^\./, "") || "the config";
}

/** Quotes a value for an error: on one line, short, and without what a URL may keep secret. */
export function quote(value: string): string {
  const shown = value.slice(0, 1000)
    .replace(/^([\w+]+:\/*)?[^@!#].*@/s, "$1***@")
    .replace(/\?.+/s, "?***");
  return JSON.stringify(shown.length > 80 ? `${shown.slice(0, 80)}…` : shown);
}

/** Says in a few words why a file couldn't be read. */
export function whyUnreadable(error: unknown): string {
  if (error instanceof Deno.errors.NotFound) return "does not exist";
  if (error instanceof Deno.errors.PermissionDenied) return "may not be read by this user";
  if (error instanceof Deno.errors.IsADirectory) return "is a folder";
  return error instanceof Error ? error.message : String(error);
}
