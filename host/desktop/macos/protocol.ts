// What the host and its helper processes say to each other: one line of JSON each, over pipes.
import type { RichText } from "@tabext/sdk";
import { StringDecoder } from "node:string_decoder";
import type { Focus, KeyCombo, Modifiers, Rectangle } from "../../engine/input.ts";
import type { Interception, Selection } from "../desktop.ts";

export interface HeardKey {
  /** Nothing while a dead key is pending: such a key is no shortcut. */
  combo?: KeyCombo | undefined;
  /** What it types. Empty for a dead key, and nothing for a key that types nothing. */
  text?: string | undefined;
}

/** The helper that owns the event taps. It never waits for an app. */
export interface KeyCalls {
  /** Fails, with the reason, while macOS refuses the taps. */
  listen(): void;
  intercept(interception: Interception): void;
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
  | { type: "mouseDown"; place: Rectangle }
  | { type: "mouseUp"; place: Rectangle; clicks: number };

export interface Front {
  focus?: Focus | undefined;
  /** Tells one text field from another. Nothing while something else has the focus. */
  field?: string | undefined;
  isPassword: boolean;
  /** The app tells us of its changes. One that is still starting does not. */
  isObserved: boolean;
  /** The name of the app that has turned Secure Input on. */
  secureInputOwner?: string | undefined;
}

/** What Accessibility knows. Without `text`, only a copy can tell. */
export type KnownSelection = Pick<Selection, "editable" | "page"> & { text?: string | undefined };

/** The helper that asks other apps, and so may have to wait. */
export interface AppCalls {
  front(): Front;
  activate(pid: number): void;
  caret(): Rectangle | undefined;
  selection(): KnownSelection;
  fieldText(): string | undefined;
  /** False where a drag or a double click selects no text, as on a title bar. */
  maySelectAt(place: Rectangle): boolean;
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

export type AppReport = { type: "front"; front: Front } | { type: "loanRead" };

export type Permission = "accessibility" | "input-monitoring";

/** A helper that lives for one question, since a process may go on seeing an old answer. */
export interface PermissionCalls {
  granted(): Record<Permission, boolean>;
  ask(permission: Permission): void;
}

export interface Roles {
  keys: { calls: KeyCalls; report: KeyReport };
  apps: { calls: AppCalls; report: AppReport };
  permissions: { calls: PermissionCalls; report: never };
}

export interface Request {
  id: number;
  name: string;
  argument?: unknown;
}

export type Message =
  | { type: "answer"; id: number; result?: unknown; error?: string }
  | { type: "report"; report: unknown };

/**
 * Gives the function that takes bytes, however they are cut. Only "\n" ends a line here, while
 * readline may also end one at a U+2028 inside a JSON string.
 */
export function lineReader(onLine: (line: string) => void): (bytes: Buffer) => void {
  const decoder = new StringDecoder();
  let unfinished = "";
  return (bytes) => {
    const [first = "", ...rest] = decoder.write(bytes).split("\n");
    const lines = [unfinished + first, ...rest];
    unfinished = lines.pop() ?? "";
    for (const line of lines) onLine(line);
  };
}
