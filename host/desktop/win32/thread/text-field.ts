import type { Rectangle } from "../../../engine/input.ts";

/** What stands around the caret. Lines end in "\n". */
export interface Reading {
  before: string;
  hasSelection: boolean;
  isBlank: boolean;
  /** Changes with the text and with the caret, and not with how much was asked for. */
  state: string;
}

/** A field of another app. A method gives nothing when the app does not answer. */
export interface TextField {
  id: string;
  isPassword: boolean;
  isEditable: boolean;
  /** The app tells of a key as soon as it has taken it. */
  isPrompt: boolean;
  isStandIn: boolean;
  read(reach: number): Reading | undefined;
  selected(): string | undefined;
  whole(): string | undefined;
  placeCaret(back: number): boolean;
  replace?: ((back: number, text: string) => void) | undefined;
  caretBounds?(): Rectangle | undefined;
}

/** A field that is longer is not read as a whole. */
export const LONGEST_FIELD = 4_000_000;
