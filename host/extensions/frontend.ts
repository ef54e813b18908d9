import type { App, RichText } from "@tabext/sdk";
import type { Dialogs } from "./dialogs.ts";

/** What an action or a command may do to the app that it was started from. */
export interface Effects {
  paste(content: RichText): Promise<void>;
  show(text: string): Promise<void>;
  open(url: string): Promise<void>;
  pressKeys(combos: readonly string[]): Promise<void>;
  perform(command: "cut" | "copy" | "paste"): Promise<void>;
  readField(): Promise<string | undefined>;
  replaceField(text: string): Promise<void>;
  openPalette(): Promise<void>;
  /** Calls `count` if the next paste has this text, whose keys were expanded all at once. */
  countIfPasted?(text: string, count: () => void): void;
}

/** Where the user is: a desktop, the playground, or a terminal. */
export interface Frontend {
  dialogs: Dialogs;
  /** The app in front, where there is one. */
  app?(): App | undefined;
  readClipboard(): Promise<RichText>;
  writeClipboard(content: RichText): Promise<void>;
}

/** A call that the user started. Only one that has `effects` may act on the app in front. */
export interface Invocation {
  frontend: Frontend;
  effects?: Effects | undefined;
}

export interface GuestCallOptions {
  signal?: AbortSignal | undefined;
  /** In force until the call ends. */
  invocation?: Invocation | undefined;
  /** For long work that the user asked for: the watchdog waits longer. */
  patient?: boolean | undefined;
}
