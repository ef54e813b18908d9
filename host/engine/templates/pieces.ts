import { normalizeLineEnds } from "@tabext/sdk";
import { type EditStep, type KeyCombo, keyCombo } from "../input.ts";
import { countGraphemes } from "../text.ts";
import type { CaseChange } from "../typing/follow-case.ts";
import { mapHtmlText } from "./html.ts";
import type { Piece } from "./render.ts";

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

/** A stretch between key presses: one insertion, and then the way back to its first caret. */
function stretchSteps(pieces: readonly Piece[]): EditStep[] {
  // An app keeps one character for a line break, whichever way it was written.
  const textOf = (some: readonly Piece[]): string => normalizeLineEnds(toText(some, () => ""));
  const text = textOf(pieces);
  const html = pieces.find((piece) => piece.type === "text")?.html || undefined;
  const caret = pieces.findIndex((piece) => piece.type === "caret");
  const times = caret < 0 ? 0 : countGraphemes(textOf(pieces.slice(caret)));

  const steps: EditStep[] = [];
  if (text || html) steps.push({ type: "insert", content: html ? { text, html } : { text } });
  if (times > 0) steps.push({ type: "keys", combo: keyCombo("Left"), times });
  return steps;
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
