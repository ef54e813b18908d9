// What the host and its helper processes say to each other: one line of JSON each, over pipes.
import { StringDecoder } from "node:string_decoder";
import type { Focus, Rectangle } from "../../engine/input.ts";
import type { Selection } from "../desktop.ts";
import type { ClipboardCalls, KeyCalls, KeyReport } from "../tap/protocol.ts";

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
export interface AppCalls extends ClipboardCalls {
  front(): Front;
  activate(pid: number): void;
  caret(): Rectangle | undefined;
  selection(): KnownSelection;
  fieldText(): string | undefined;
  /** False where a drag or a double click selects no text, as on a title bar. */
  maySelectAt(place: Rectangle): boolean;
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
