// What formatted text needs, for the caret to end up in the right place and in the right style.
import type { EditStep, Insertion } from "../../engine/input.ts";

/** An empty line of formatted text has no place for a caret, so this stands there for a moment. */
export const PLACEHOLDER = "\u200b";

const INLINE = "a|b|strong|i|em|u|s|del|strike|code|span|font|mark|sub|sup";
/** Looking further back would only slow down a text with an image in it. */
const ENDING_LENGTH = 300;
const ENDING = new RegExp(`((?:</(?:${INLINE})>)+)(?:\\s*</\\w+>)*\\s*$`, "i");

export function isPlain(step: EditStep | undefined): step is Insertion {
  if (step?.type !== "insert") return false;
  const { text, html, rtf } = step.content;
  return html === undefined && rtf === undefined && !text.includes("\0");
}

export function withPlaceholder(step: Insertion): Insertion {
  const { content, caret } = step;
  const { html } = content;
  const place = caret?.formatted;
  if (!caret || !place || html === undefined) return step;
  if (place.lead !== "" || !place.after.startsWith("\n")) return step;
  const marked = html.slice(0, place.htmlOffset) + PLACEHOLDER + html.slice(place.htmlOffset);
  const formatted = { ...place, lead: PLACEHOLDER };
  return { ...step, content: { ...content, html: marked }, caret: { ...caret, formatted } };
}

/** Where the formatting ends that the caret would be left in, and so go on with. */
export function endOfLastStyle({ content: { html }, caret }: Insertion): number | undefined {
  if (html === undefined || caret) return undefined;
  const start = Math.max(0, html.length - ENDING_LENGTH);
  const ending = ENDING.exec(html.slice(start));
  return ending ? start + ending.index + (ending[1]?.length ?? 0) : undefined;
}
