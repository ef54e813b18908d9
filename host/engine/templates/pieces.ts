import { normalizeLineEnds } from "@tabext/sdk";
import type { CaretPlace, EditStep, FormattedCaretPlace, Insertion, KeyCombo } from "../input.ts";
import { CARET_MARK, mapHtmlText, shownAroundCaret } from "./html.ts";
import type { Piece } from "./render.ts";

/** Changes a result's letter case. `isStart` is true until a letter has been seen. */
type CaseChange = (text: string, isStart: boolean) => string;

const toUpperCase: CaseChange = (text) => text.toUpperCase();

const capitalize: CaseChange = (text, isStart) =>
  isStart ? text.replace(/\p{L}/u, (letter) => letter.toUpperCase()) : text;

/** How the case of what was typed carries over: `Btw` capitalises, and `BTW` shouts. */
export function caseChangeFor(typed: string, abbreviation: string): CaseChange | undefined {
  if (typed === abbreviation) return undefined;
  const letters = typed.match(/[\p{Lu}\p{Ll}]/gu) ?? [];
  const isUpper = (letter: string | undefined): boolean => /\p{Lu}/u.test(letter ?? "");
  if (letters.length > 1 && letters.every(isUpper)) return toUpperCase;
  return isUpper(letters[0]) ? capitalize : undefined;
}

export function withCase(pieces: readonly Piece[], change: CaseChange): Piece[] {
  const follower = (): ((text: string) => string) => {
    let isStart = true;
    return (text) => {
      const changed = change(text, isStart);
      isStart &&= !/\p{L}/u.test(text);
      return changed;
    };
  };
  const [changeText, changeHtml] = [follower(), follower()];
  return pieces.map((piece) => {
    if (piece.type !== "text") return piece;
    const html = piece.html && mapHtmlText(piece.html, changeHtml);
    return { type: "text", text: changeText(piece.text), html };
  });
}

/** The pieces as one text, with each key press written as `describeKeys` says. */
export function toText(pieces: readonly Piece[], describeKeys: (combo: string) => string): string {
  const texts = pieces.map((piece) => {
    if (piece.type === "keys") return describeKeys(piece.combo);
    return piece.type === "text" ? piece.text : "";
  });
  return texts.join("");
}

function placeBetween(before: string, after: string): CaretPlace {
  return { lead: before.slice(before.lastIndexOf("\n") + 1), after };
}

function formattedPlace(html: string): FormattedCaretPlace | undefined {
  const shown = shownAroundCaret(html);
  const htmlOffset = html.indexOf(CARET_MARK);
  return shown && { ...placeBetween(shown.before, shown.after), htmlOffset };
}

/** A stretch between key presses: one insertion, with the place of its first caret. */
function stretchSteps(pieces: readonly Piece[]): EditStep[] {
  // An app keeps one character for a line break, whichever way it was written.
  const textOf = (some: readonly Piece[]): string => normalizeLineEnds(toText(some, () => ""));
  const text = textOf(pieces);
  const marked = pieces.find((piece) => piece.type === "text")?.html;
  const html = marked?.replaceAll(CARET_MARK, "");
  if (!text && !html) return [];
  const insertion: Insertion = { type: "insert", content: html ? { text, html } : { text } };

  const index = pieces.findIndex((piece) => piece.type === "caret");
  const after = index < 0 ? "" : textOf(pieces.slice(index));
  if (after === "") return [insertion];
  const plain = placeBetween(textOf(pieces.slice(0, index)), after);
  return [
    { ...insertion, caret: { plain, formatted: marked ? formattedPlace(marked) : undefined } },
  ];
}

export function toSteps(
  pieces: readonly Piece[],
  parseKeys: (combo: string) => KeyCombo,
): EditStep[] {
  const steps: EditStep[] = [];
  let stretch: Piece[] = [];
  for (const piece of pieces) {
    if (piece.type !== "keys") {
      stretch.push(piece);
      continue;
    }
    steps.push(...stretchSteps(stretch), { type: "keys", combo: parseKeys(piece.combo) });
    stretch = [];
  }
  return [...steps, ...stretchSteps(stretch)];
}
