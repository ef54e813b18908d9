// The way back from the end of an inserted text to its {cursor}.
import type { CaretPlace, Insertion } from "../../engine/input.ts";
import { countGraphemes } from "../../engine/text.ts";
import { plainly, withoutSpace } from "./likeness.ts";
import type { AppKind } from "./ports.ts";

export type Caret = NonNullable<Insertion["caret"]>;

const hasWords = (line: string): boolean => /\p{L}/u.test(line);

/** Goes up from the last line. A field adds bullets, numbers and indents, and spaces lines out. */
function lineOf(lines: readonly string[], { lead, after }: CaretPlace): number | undefined {
  const [rest = "", ...below] = after.split("\n");
  const wanted = [lead + rest, ...below].map(withoutSpace);
  let found = lines.length;
  let blanks = 0;
  for (const text of wanted.toReversed()) {
    blanks = text === "" ? blanks + 1 : 0;
    if (text === "") continue;
    const matches = (line: string): boolean => withoutSpace(line).endsWith(text);
    found = lines.slice(0, found).findLastIndex((line) => matches(line) || hasWords(line));
    if (!matches(lines[found] ?? "")) return undefined;
  }
  const line = lines[found - blanks];
  const isAsBlank = blanks === 0 || (line !== undefined && !hasWords(line));
  return isAsBlank ? found - blanks : undefined;
}

function distanceByLines(before: string, place: CaretPlace): number | undefined {
  const lines = before.split("\n");
  const index = lineOf(lines, place);
  const [rest = ""] = place.after.split("\n");
  if (index === undefined || !plainly(lines[index] ?? "").endsWith(plainly(rest))) return undefined;
  const below = lines.slice(index + 1);
  return rest.length + below.reduce((sum, line) => sum + line.length + 1, 0);
}

/** How far back the caret belongs in what the field shows. It may have taken either form. */
export function distanceBack(before: string, { plain, formatted }: Caret): number | undefined {
  const places = formatted ? [formatted, plain] : [plain];
  const exact = places.find(({ lead, after }) => plainly(before).endsWith(plainly(lead + after)));
  if (exact) return exact.after.length;
  const distances = places.map((place) => distanceByLines(before, place));
  return distances.find((distance) => distance !== undefined);
}

/**
 * The presses of Left that lead there. Nothing if they might leave the line or the field. `shown` is
 * what stands before the caret, where that can be read: over just that text, they may cross lines.
 */
export function safeArrows(
  { content, caret }: Insertion,
  kind: AppKind,
  shown?: string,
): number | undefined {
  if (!caret || kind === "spreadsheet") return undefined;
  const { after } = caret.plain;
  // A terminal may ask before it pastes several lines, and its question would get the arrows.
  const isOneLine = !(kind === "terminal" ? content.text : after).includes("\n");
  const formsAgree = content.html === undefined || caret.formatted?.after === after;
  const isAsSent = content.html === undefined && shown?.endsWith(after) === true;
  return (isOneLine && formsAgree) || isAsSent ? countGraphemes(after) : undefined;
}
