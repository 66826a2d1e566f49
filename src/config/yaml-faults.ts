/** Words for what can be wrong with YAML itself. None of them repeats a value. */
import * as yaml from "yaml";
import type { Problem } from "./error.ts";

export const MAX_DEPTH = 32;
export const QUOTE_IT = "put the whole value in quotes";
export const TOO_DEEP = `values are nested more than ${MAX_DEPTH} deep; flatten them`;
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

/** Finds characters that an editor or a web page put there, and that are hard to see. */
export function characterFault(text: string): Problem | undefined {
  for (const [index, content] of text.split("\n").entries()) {
    if (/^[ \t]*#/.test(content) && !/[^\P{Cc}\t]/u.test(content)) continue;
    const line = index + 1;
    if (/[^\P{Cc}\t]|\ufffd/u.test(content)) {
      return { line, text: "this line has bytes that are not text; save the file as UTF-8" };
    }
    if (/^ *(-|\w+:)?[\u00a0\u3000]/.test(content)) {
      return { line, text: "this line has a no-break or wide space; use ordinary spaces" };
    }
    if (content.startsWith("```")) return { line, text: "this is a Markdown fence; remove it" };
  }
}

export function syntaxProblem(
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
