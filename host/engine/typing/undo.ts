import type { EditStep } from "../input.ts";
import { countGraphemes } from "../text.ts";

/** What Backspace does straight after an expansion. */
export interface Undo {
  /** Presses of Backspace that remove all that the expansion left. */
  presses: number;
  typed: string;
}

const LONGEST_UNDONE = 5000;
/** Apps disagree on whether Backspace removes such a mark alone or with its letter. */
const COMBINING_MARK = /(?![\ufe0f\u20e3])\p{M}/u;

/** Only plain text that ends at the caret can be erased exactly. */
export function undoFor(
  steps: readonly EditStep[],
  typed: string,
  separator: string,
): Undo | undefined {
  const [step, ...others] = steps;
  if (step?.type !== "insert" || others.length > 0) return undefined;
  const { text, html } = step.content;
  if (text === "" || html !== undefined) return undefined;
  if (text.length > LONGEST_UNDONE || COMBINING_MARK.test(text)) return undefined;
  return { presses: countGraphemes(text + separator), typed: typed + separator };
}
