import { replaceInvisible } from "./characters.ts";
import { codeSpans } from "./code-spans.ts";
import type { Link } from "./link.ts";
import { scan, type ScanOptions } from "./scanner.ts";

/** Most chat fails this test, and is done with. */
const MAY_HOLD_LINK = /[.。．｡][^ \n.]|:[^ \n]|dot\b| \. /i;

const DISGUISE = /[[({](?:\.|dot|:|:\/\/)[\])}]| (?:dot|\.) (?:com|net|org|xyz)\b/i;
const DISGUISED_DOT = / ?[[({](?:\.|dot)[\])}] ?| (?:dot|\.) (?=(?:com|net|org|xyz)\b)/gi;
const DISGUISED_COLON = /[[({](:|:\/\/)[\])}]/g;

/** Adds the links in plain or markdown text to `links`. */
export function findInText(text: string, links: Link[], options: ScanOptions = {}): void {
  if (!MAY_HOLD_LINK.test(text)) return;
  const visible = replaceInvisible(text);
  const { weak, codeNames, codeNamesFound, code = codeSpans(visible) } = options;
  scan(visible, links, { weak, codeNames, codeNamesFound, code });
  // A client may end a link at an invisible character, where a browser would read on.
  if (visible !== text) scan(replaceInvisible(text, " "), links, { weak: true });
  if (DISGUISE.test(visible)) {
    scan(visible.replace(DISGUISED_DOT, ".").replace(DISGUISED_COLON, "$1"), links, { weak: true });
  }
}
