import type { Core } from "../../core/core.ts";
import { lines, quote, type Rich } from "../../text/rich.ts";
import { defang } from "../defang.ts";
import type { Library } from "../library.ts";
import { isPublicSuffix, parseEntry } from "../lists/mod.ts";
import { linkTexts } from "../texts.ts";
import type { Evidence, Question } from "./types.ts";

export const APPROVE = "✅";
export const REJECT = "❌";

/** Whether a decision may go on a list. One tap mustn't allow all of `.com` or `github.io`. */
export function isListable({ entry, isShort }: Question): boolean {
  const parsed = parseEntry(entry);
  if (parsed?.text !== entry) return false;
  return isShort ? parsed.path !== undefined : !isPublicSuffix(parsed.host);
}

/** What a moderator needs in order to decide, with nothing in it that can be clicked by mistake. */
export function cardBody(
  core: Core,
  library: Library,
  question: Question,
  evidence: Evidence | undefined,
): Rich {
  const t = core.texts(linkTexts);
  const imitated = library.lookalikes.imitated(question.host);
  const isWithheld = evidence?.encrypted && !core.places.moderationRoom?.encrypted &&
    !core.config().moderation.show_encrypted_evidence;
  const where = evidence &&
    core.places.link(evidence.roomId, evidence.removed ? undefined : evidence.id);
  return lines(
    evidence && t.postedBy(evidence.sender, where ?? "", evidence.removed),
    isWithheld ? t.textWithheld : evidence && quote(defang(evidence.text)),
    imitated !== undefined && t.imitates(imitated),
    !isWithheld && question.labelHost !== undefined && t.labelDiffers(question.labelHost),
    question.isShort && t.unresolved,
  );
}
