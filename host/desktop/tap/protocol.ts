// macOS and Windows both let a tap take keys out of their stream, and post them again. The tap runs
// in a helper, apart from the host. This is what the two say to each other on either system.
import { messageOf, type RichText } from "@tabext/sdk";
import type { KeyCombo, Modifiers, Rectangle } from "../../engine/input.ts";
import type { Interception } from "../desktop.ts";

export interface HeardKey {
  /** Nothing while a dead key is pending: such a key is no shortcut. */
  combo?: KeyCombo | undefined;
  /** What it types. Empty for a dead key, and nothing for a key that types nothing. */
  text?: string | undefined;
}

export interface Wanted extends Interception {
  /** Every key is to be held back for the host. */
  takesAll?: boolean;
}

/** The helper that owns the tap. It never waits for an app. */
export interface KeyCalls {
  /** Fails, with the reason, while the system refuses the tap. */
  listen(): void;
  intercept(wanted: Wanted): void;
  close(): void;
  /** Settles the oldest key that is held back. */
  settle(verdict: "deliver" | "drop"): void;
  /** False, with the gate still closed, if another key is held back by now. */
  open(): boolean;
  press(keys: { combo: KeyCombo; times: number }): void;
  canType(text: string): boolean;
  /** False, with nothing typed, if the layout cannot give this text. */
  type(text: string): boolean;
  pointer(): Rectangle;
  modifiers(): Modifiers;
}

export type KeyReport =
  /** A `leadIn` has reached the app, and has closed the gate behind it. */
  | { type: "key"; key: HeardKey; fate: "passed" | "leadIn" | "held" }
  | { type: "mouseDown"; place: Rectangle; window?: string }
  | { type: "mouseUp"; place: Rectangle; clicks: number };

/** The helper that keeps the user's clipboard. */
export interface ClipboardCalls {
  /** The user's own contents, also during a loan. */
  readClipboard(): RichText;
  writeClipboard(content: RichText): void;
  changeCount(): number;
  lend(content: RichText): void;
  /** Keeps the user's contents, for a copy that is about to replace them. */
  setAside(): void;
  /** Gives that copy. Nothing while the app has yet to make it. */
  takeCopy(): RichText | undefined;
  giveBack(): void;
}

export interface Request {
  id: number;
  name: string;
  argument?: unknown;
}

export type Message =
  | { type: "answer"; id: number; result?: unknown; error?: string }
  | { type: "report"; report: unknown };

export function answer(calls: object, { id, name, argument }: Request): Message {
  try {
    return { type: "answer", id, result: Reflect.get(calls, name)(argument) };
  } catch (error) {
    return { type: "answer", id, error: messageOf(error) };
  }
}

/** One kind of helper, as its own loop sees it. */
export interface Role<Calls> {
  calls: Calls;
  /** The user is waiting for the host's next word. */
  isWaiting?(): boolean;
  /** Undoes whatever would outlast the helper. */
  finish?(): void;
}

export interface RoleContext<Report> {
  report(report: Report): void;
  /** Ends the helper. The host then starts another. */
  quit(reason: string): void;
}
