import { CST, Lexer } from "yaml";

const ALIAS = String.raw`#(?=[^\s:#!@"']{1,255}:[\w.-]{1,255}(?::\d+)?`;

/** An alias looks like a comment, so it counts only where a value or a key clearly stands. */
const SIGIL = new RegExp(
  [
    String.raw`(?<=^|[\s[{,])[!@](?=[^\s!<])`,
    String.raw`(?<=[:-] {1,40}|[[{,] {0,40})${ALIAS}(?: *$| *[,\]}]| +#|: ))`,
    String.raw`(?<=^ {1,40})${ALIAS}:(?: *$| +\{))`,
  ].join("|"),
  "gm",
);

const MARKERS: ReadonlySet<string> = new Set([CST.DOCUMENT, CST.FLOW_END, CST.SCALAR]);

/**
 * Quotes bare Matrix IDs, which YAML would take for a tag (!), an error (@) or a comment (#).
 * With each sigil masked by a letter, YAML's own lexer tells which of them start a plain value, so
 * that comments and longer texts stay as they are. No line moves.
 */
export function quoteIds(source: string): string {
  const masked = source.replace(SIGIL, "x");
  let result = "";
  let offset = 0;
  let previous = "";
  for (const token of new Lexer().lex(masked)) {
    if (!MARKERS.has(token)) {
      const original = source.slice(offset, offset + token.length);
      const isId = previous === CST.SCALAR && original[0] !== token[0] && !/\s/.test(token);
      result += isId ? JSON.stringify(original) : original;
      offset += token.length;
    }
    previous = token;
  }
  return result;
}
