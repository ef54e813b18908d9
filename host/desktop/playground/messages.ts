import type { Edit, KeyCombo, Rectangle } from "../../engine/input.ts";

export interface FieldState {
  text: string;
  selection: string;
  /** The caret's place in the page. */
  caret: Rectangle;
}

/**
 * What the page tells the host. It holds typing back until the host sends it an edit for it, so
 * that keys and expansions reach the field in one order. What is `applied` could not be held.
 */
export type FieldReport =
  | { type: "text"; text: string; applied: boolean }
  | { type: "key"; combo: KeyCombo; applied: boolean }
  /** The caret or the text changed some other way. */
  | { type: "click" }
  | { type: "focus"; focused: boolean }
  | { type: "selection"; pointer: Rectangle }
  | { type: "clipboard"; text: string }
  | { type: "state"; id: number; state: FieldState };

/** What the host tells the page. */
export type FieldCommand =
  | { type: "edit"; edit: Edit }
  | { type: "intercept"; keys: readonly KeyCombo[] }
  | { type: "describe"; id: number }
  | { type: "focus" }
  | { type: "copy"; text: string }
  | { type: "open"; url: string };
