import { type Edit, type EditStep, type Erasure, type KeyCombo, keyCombo } from "../input.ts";
import { countGraphemes, withoutLastGrapheme } from "../text.ts";

/** A stretch of typed text that an expansion will replace. */
export interface Claim {
  readonly typed: string;
}

/** One typed character, one held-back key, or one expansion's result. */
interface Cell {
  steps: readonly EditStep[];
  /** The presses of Backspace that remove it from the app. 0 while it is not there. */
  presses: number;
  /** What those presses remove. */
  inApp: string;
  /** It belongs in the final text. */
  wanted: boolean;
  claim?: Claim | undefined;
  resultOf?: Claim;
  isHeldKey?: boolean;
}

/** An edit, with the user's own keys among its steps. Those are due even if it is refused. */
export interface DueEdit extends Edit {
  heldKeys: readonly EditStep[];
}

/** More than the longest abbreviation or query. */
const REMEMBERED_CELLS = 512;
/** Enough to tell the text to erase from a like one that the app had a few keys ago. */
const CONTEXT_LENGTH = 8;
const LONGEST_UNDONE = 5000;
/** Apps disagree on whether Backspace removes such a mark alone or with its letter. */
const COMBINING_MARK = /(?![\ufe0f\u20e3])\p{M}/u;

function textStep(text: string): EditStep {
  return { type: "insert", content: { text } };
}

function characterCell(character: string, isInApp: boolean): Cell {
  const inApp = isInApp ? character : "";
  return { steps: [textStep(character)], presses: Number(isInApp), inApp, wanted: true };
}

function keyCell(combo: KeyCombo): Cell {
  return { steps: [{ type: "keys", combo }], presses: 0, inApp: "", wanted: true, isHeldKey: true };
}

function plainText(step: EditStep | undefined): string | undefined {
  const isPlain = step?.type === "insert" && step.content.html === undefined && !step.caret;
  return isPlain ? step.content.text : undefined;
}

/** Only plain text that ends at the caret can be erased exactly. */
export function canUndo(steps: readonly EditStep[]): boolean {
  const text = steps.length === 1 ? plainText(steps[0]) : undefined;
  if (!text) return false;
  return text.length <= LONGEST_UNDONE && !COMBINING_MARK.test(text);
}

function textOf(cell: Cell): string {
  return cell.steps.map((step) => plainText(step) ?? "").join("");
}

/** After keys, formatted text or a move of the caret, what stands before the caret is no longer known. */
function isBarrier(cell: Cell): boolean {
  return cell.steps.some((step) => plainText(step) === undefined);
}

function differs(cell: Cell): boolean {
  const isInApp = cell.presses > 0;
  return cell.wanted !== isInApp;
}

function textInApp(cells: readonly Cell[]): string {
  return cells.map((cell) => cell.inApp).join("");
}

function erasureOf(erased: readonly Cell[], earlier: readonly Cell[]): Erasure | undefined {
  const presses = erased.reduce((sum, cell) => sum + cell.presses, 0);
  const follows = textInApp(earlier.slice(-CONTEXT_LENGTH)).slice(-CONTEXT_LENGTH);
  return presses > 0 ? { text: textInApp(erased), presses, follows } : undefined;
}

function joinText(steps: readonly EditStep[]): EditStep[] {
  const joined: EditStep[] = [];
  for (const step of steps) {
    const [before, text] = [plainText(joined.at(-1)), plainText(step)];
    if (before !== undefined && text !== undefined) joined.splice(-1, 1, textStep(before + text));
    else if (text !== "") joined.push(step);
  }
  return joined;
}

/**
 * The text before the caret, both as the app has it and as it should be. The user may type on
 * while an expansion is computed, so the edit is worked out only at the moment it is made.
 */
export class Line {
  #cells: Cell[] = [];

  /** An edit is due, or an expansion is under way. */
  get isBusy(): boolean {
    return this.#cells.some((cell) => cell.claim !== undefined || differs(cell));
  }

  get hasEdit(): boolean {
    return this.#dueCells().some(differs);
  }

  /** What the app has before its caret, as far as it is known. */
  get inApp(): string {
    return textInApp(this.#cells);
  }

  copy(): Line {
    const copy = new Line();
    copy.#cells = this.#cells.map((cell) => ({ ...cell }));
    return copy;
  }

  /** The user typed a character. A retracted one that is typed again is not in the app yet. */
  add(character: string, isInApp = true): void {
    if (this.#cells.length > REMEMBERED_CELLS * 2 && !this.isBusy) {
      this.#cells = this.#cells.slice(-REMEMBERED_CELLS);
    }
    this.#cells.push(characterCell(character, isInApp));
  }

  /** A key was kept from the app, to be pressed once the expansions before it are in. */
  holdBack(combo: KeyCombo): void {
    this.#cells.push(keyCell(combo));
  }

  /** The user's Backspace reached the app. Erasing into a claim withdraws it. */
  backspace(): void {
    const meant = this.#cells.findLast((cell) => cell.wanted);
    this.#countBackspace();
    if (meant?.claim) this.release(meant.claim);
    if (meant && isBarrier(meant)) {
      this.holdBack(keyCombo("Backspace"));
    } else if (meant) {
      const rest = withoutLastGrapheme(textOf(meant));
      meant.steps = [textStep(rest)];
      meant.wanted = rest !== "";
    }
    this.#dropSpent();
  }

  /** Replaces the last typed characters with others. */
  rewrite(typed: string, replacement: string): void {
    for (const cell of this.#lastCells(typed, "")) cell.wanted = false;
    for (const character of replacement) this.add(character, false);
  }

  /** Claims the last typed characters, but for a separator after them. */
  claim(typed: string, separator = ""): Claim {
    const claim = { typed };
    for (const cell of this.#lastCells(typed, separator)) cell.claim = claim;
    if (typed === "") this.#cells.push({ steps: [], presses: 0, inApp: "", wanted: false, claim });
    return claim;
  }

  holds(claim: Claim): boolean {
    return this.#cells.some((cell) => cell.claim === claim);
  }

  /** How many characters and keys have followed a claim. */
  countAfter(claim: Claim): number {
    const end = this.#cells.findLastIndex((cell) => cell.claim === claim);
    return this.#cells.slice(end + 1).filter((cell) => cell.wanted).length;
  }

  /** Leaves the claimed text as it was typed, with a key to press straight after it. */
  release(claim: Claim, key?: KeyCombo): void {
    const end = this.#cells.findLastIndex((cell) => cell.claim === claim);
    for (const cell of this.#cells) if (cell.claim === claim) cell.claim = undefined;
    if (key && end >= 0) this.#cells.splice(end + 1, 0, keyCell(key));
  }

  /** Releases the last claim, and takes back what followed it. Gives nothing for any other claim. */
  retract(claim: Claim): EditStep[] | undefined {
    const end = this.#cells.findLastIndex((cell) => cell.claim !== undefined);
    if (this.#cells[end]?.claim !== claim) return undefined;
    const after = this.#cells.slice(end + 1).filter((cell) => cell.wanted);
    for (const cell of after) cell.wanted = false;
    this.release(claim);
    this.#dropSpent();
    return after.flatMap((cell) => cell.steps);
  }

  /** Takes back the characters that were typed behind a claim and its separator, up to any key. */
  takeTypedOn(claim: Claim, separator: string): string {
    const end = this.#cells.findLastIndex((cell) => cell.claim === claim);
    if (end < 0) return "";
    const behind = this.#cells.slice(end + 1).filter((cell) => cell.wanted);
    let text = "";
    for (const cell of behind.slice(Array.from(separator).length)) {
      if (cell.claim || isBarrier(cell)) break;
      text += textOf(cell);
      cell.wanted = false;
    }
    return text;
  }

  /** Puts a result in place of the claimed text. */
  fulfil(claim: Claim, steps: readonly EditStep[]): void {
    const end = this.#cells.findLastIndex((cell) => cell.claim === claim);
    if (end < 0) return;
    for (const cell of this.#cells) if (cell.claim === claim) cell.wanted = false;
    this.release(claim);
    this.#cells.splice(end + 1, 0, { steps, presses: 0, inApp: "", wanted: true, resultOf: claim });
  }

  /**
   * The user's Backspace reached the app, and asks for the claimed text in place of its result,
   * which need not be in the app yet. Does nothing while another expansion is under way.
   */
  takeBack(claim: Claim): boolean {
    const result = this.#cells.find((cell) => cell.resultOf === claim);
    if (!result || this.#cells.some((cell) => cell.claim)) return false;
    this.#countBackspace();
    result.wanted = false;
    const typed = Array.from(claim.typed, (character) => characterCell(character, false));
    this.#cells.splice(this.#cells.indexOf(result) + 1, 0, ...typed);
    this.#dropSpent();
    return true;
  }

  /** The edit that makes the app's text what it should be. It counts as made. */
  takeEdit(): DueEdit | undefined {
    const due = this.#dueCells();
    const start = due.findIndex(differs);
    if (start < 0) return undefined;
    const changed = due.slice(start);
    const erase = erasureOf(changed, due.slice(0, start));
    const sent = changed.filter((cell) => cell.wanted);
    const steps = joinText(sent.flatMap((cell) => cell.steps));
    const heldKeys = sent.filter((cell) => cell.isHeldKey).flatMap((cell) => cell.steps);

    for (const cell of sent) {
      cell.inApp = textOf(cell);
      cell.presses = countGraphemes(cell.inApp);
    }
    const lastBarrier = sent.findLast(isBarrier);
    const knownFrom = lastBarrier ? this.#cells.indexOf(lastBarrier) + 1 : 0;
    this.#cells = this.#cells
      .slice(knownFrom)
      .filter((cell) => cell.claim || (cell.wanted && (cell.presses > 0 || isBarrier(cell))));
    return { erase, steps, heldKeys };
  }

  #countBackspace(): void {
    const hit = this.#cells.findLast((cell) => cell.presses > 0);
    if (!hit) return;
    hit.presses--;
    hit.inApp = withoutLastGrapheme(hit.inApp);
  }

  #dropSpent(): void {
    this.#cells = this.#cells.filter((cell) => cell.wanted || cell.presses > 0 || cell.claim);
  }

  /** All but the held-back keys that must wait for an expansion before them. */
  #dueCells(): Cell[] {
    const firstClaim = this.#cells.findIndex((cell) => cell.claim !== undefined);
    if (firstClaim < 0) return this.#cells;
    return this.#cells.filter((cell, index) => index < firstClaim || !isBarrier(cell));
  }

  #lastCells(typed: string, separator: string): Cell[] {
    const wanted = this.#cells.filter((cell) => cell.wanted);
    const end = wanted.length - Array.from(separator).length;
    return wanted.slice(Math.max(end - Array.from(typed).length, 0), end);
  }
}
