/** A value that survives `JSON.stringify`, and so can cross the sandbox or be stored. */
export type Json = null | boolean | number | string | readonly Json[] | JsonObject;

/** An object of {@link Json} values. A member that is `undefined` counts as absent. */
export interface JsonObject {
  readonly [key: string]: Json | undefined;
}

/** A value, or a promise of it. Handlers may return either. */
export type Awaitable<Value> = Value | Promise<Value>;

/** Undoes a registration. Disposing twice does nothing. */
export interface Disposable {
  dispose(): void;
}

/** The options of a call that may take long. */
export interface Cancellable {
  /** Aborting it ends the work in the host, and rejects the call with the code `cancelled`. */
  signal?: AbortSignal | undefined;
}

/** Text, with its formatted forms where there are any. */
export interface RichText {
  /** The plain form, which every app accepts. */
  text: string;
  html?: string | undefined;
  rtf?: string | undefined;
}

/** The app that the user is typing in. */
export interface App {
  /** The bundle identifier on macOS; the window class on X11; the app id on Wayland; the program, such as `notepad.exe`, on Windows. */
  id: string;
  /** The app's name on macOS; the window's instance name on X11; the app id's last part on Wayland; the program without `.exe` on Windows. */
  name: string;
}

/** Something wrong that the user can mend. It stays on show until it is withdrawn. */
export interface Problem {
  /** An error means that something does not work; a warning, that it may surprise. */
  severity: "error" | "warning";
  /** The cause, as a sentence. */
  message: string;
  file?: string | undefined;
  /** Counted from 1. */
  line?: number | undefined;
  /** Counted from 1. */
  column?: number | undefined;
}

/**
 * Why a call failed. `settings` opens the options of the extension that threw it.
 * More codes may be added.
 */
export type ErrorCode =
  | "denied"
  | "invalid"
  | "not-found"
  | "limit"
  | "timeout"
  | "cancelled"
  | "unavailable"
  | "settings"
  | "failed";

/** What every service rejects with. Throw one from a handler to give the host a code too. */
export class TabextError extends Error {
  override readonly name = "TabextError";
  /** Branch on this, never on the message. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a {@link TabextError}, or of any other error that has one. */
export function codeOf(error: unknown): string | undefined {
  const hasCode = typeof error === "object" && error !== null && "code" in error;
  return hasCode && typeof error.code === "string" ? error.code : undefined;
}
