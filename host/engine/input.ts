import type { App, RichText } from "@tabext/sdk";
import type { Delivery } from "./delivery.ts";

export type NamedKey =
  | "Backspace"
  | "Delete"
  | "Tab"
  | "Enter"
  | "Escape"
  | "Up"
  | "Down"
  | "Left"
  | "Right"
  | "Home"
  | "End"
  | "PageUp"
  | "PageDown"
  | "Insert"
  | `F${number}`;

export interface Modifiers {
  shift: boolean;
  control: boolean;
  /** Alt or Option as a shortcut key. AltGr is part of the layout, and is not reported. */
  alt: boolean;
  /** Command on macOS, Super elsewhere. */
  meta: boolean;
}

export interface KeyCombo extends Modifiers {
  /** A {@link NamedKey}, or one lower-case character (`" "` for the space bar). */
  key: string;
  /** The keypad's variant of the key. */
  keypad?: boolean;
}

/** The window that has the keyboard. */
export interface Focus {
  /** Tells one window from another. */
  window: string;
  app: App;
  title: string;
  pid: number | undefined;
  /** Set for a window of ours. To the engine, the user never leaves their app for a panel. */
  own?: "panel" | "library";
}

/** What the user did. Our own key presses are never reported. */
export type InputEvent =
  /** Characters that reached the app, after layout, dead keys and compose. */
  | { type: "text"; text: string }
  /**
   * A key or shortcut that types nothing; never a modifier alone. An `intercepted` one has not
   * reached the app, and reaches it only if the listener declines it.
   */
  | { type: "key"; combo: KeyCombo; intercepted: boolean }
  /** A mouse button went down, outside our own windows: in this one, or in none, if that is known. */
  | { type: "click"; window?: string | null }
  /** Another window or field has the keyboard. Our own prompts do not count. */
  | { type: "focus"; focus: Focus | undefined };

export type TypedInput = Extract<InputEvent, { type: "text" | "key" }>;

/** A place in an inserted text, by what stands around it. */
export interface CaretPlace {
  /** Its own line, up to it. */
  lead: string;
  /** All the text that follows it. */
  after: string;
}

export interface FormattedCaretPlace extends CaretPlace {
  htmlOffset: number;
}

export interface Insertion {
  type: "insert";
  content: RichText;
  /** Where the caret belongs, if not at the end: in the plain form, and in the formatted one. */
  caret?: { plain: CaretPlace; formatted?: FormattedCaretPlace | undefined } | undefined;
}

export type EditStep = Insertion | { type: "keys"; combo: KeyCombo };

/** Text that should stand before the caret, and is to go. */
export interface Erasure {
  text: string;
  /** The presses of Backspace that remove it. */
  presses: number;
  /** The last few characters before it, as far as they are known. */
  follows: string;
}

/** A change at the caret: erase, then the steps in order. */
export interface Edit {
  erase?: Erasure | undefined;
  steps: readonly EditStep[];
  delivery?: Delivery | undefined;
}

export type EditOutcome =
  | "made"
  /** The text is in, but nothing could take the caret back into it safely. */
  | "caret-at-end"
  /** What was to be erased does not stand before the caret, so nothing was changed. */
  | "not-there"
  /** A step did not have its effect, and those after it were left out. */
  | "went-wrong";

/** In screen pixels, from the top left. A point has no width or height. */
export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function contains(area: Rectangle, { x, y }: { x: number; y: number }): boolean {
  return x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
}

const NO_MODIFIERS: Modifiers = { shift: false, control: false, alt: false, meta: false };

export function keyCombo(key: string, modifiers: Partial<Modifiers> = {}): KeyCombo {
  return { ...NO_MODIFIERS, ...modifiers, key };
}

export function includesCombo(combos: readonly KeyCombo[], combo: KeyCombo): boolean {
  return combos.some((each) => sameCombo(each, combo));
}

export function sameCombo(one: KeyCombo, other: KeyCombo): boolean {
  return (
    one.key === other.key &&
    one.shift === other.shift &&
    one.control === other.control &&
    one.alt === other.alt &&
    one.meta === other.meta
  );
}
