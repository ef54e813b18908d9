import type { App, RichText } from "@tabext/sdk";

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
  /** A mouse button went down, outside our own windows. */
  | { type: "click" }
  /** Another window or field has the keyboard. Our own prompts do not count. */
  | { type: "focus"; focus: Focus | undefined };

export type EditStep =
  { type: "insert"; content: RichText } | { type: "keys"; combo: KeyCombo; times?: number };

/** A change at the caret: erase, then the steps in order. */
export interface Edit {
  /** Presses of Backspace. */
  erase: number;
  steps: readonly EditStep[];
}

/** In screen pixels, from the top left. A point has no width or height. */
export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

const NO_MODIFIERS: Modifiers = { shift: false, control: false, alt: false, meta: false };

export function keyCombo(key: string, modifiers: Partial<Modifiers> = {}): KeyCombo {
  return { ...NO_MODIFIERS, ...modifiers, key };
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
