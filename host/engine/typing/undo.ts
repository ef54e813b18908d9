import type { EditStep } from "../input.ts";

const LONGEST_UNDONE = 5000;
/** Apps disagree on whether Backspace removes such a mark alone or with its letter. */
const COMBINING_MARK = /(?![\ufe0f\u20e3])\p{M}/u;

/** Only plain text that ends at the caret can be erased exactly. */
export function canUndo(steps: readonly EditStep[]): boolean {
  const [step, ...others] = steps;
  if (step?.type !== "insert" || step.caret || others.length > 0) return false;
  const { text, html } = step.content;
  if (text === "" || html !== undefined) return false;
  return text.length <= LONGEST_UNDONE && !COMBINING_MARK.test(text);
}
