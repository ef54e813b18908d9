// What one compositor lends to the agent. All in this folder also runs in GNOME Shell.
import type { Stroke } from "../../linux/keys/keymap.ts";
import type { Abilities, Calls, HeardKey, News, Watch } from "../protocol.ts";

/** A key of the user's on its way to the app. Its modifiers are those from before it. */
export interface RawKey extends HeardKey {
  isDown: boolean;
  /** Left out for a key that no app could get any more. */
  pass?(): void;
}

/** Sends keys of our own. */
export interface KeyOutput {
  send(stroke: Stroke, isDown: boolean): void;
  /** Resolves once what has been passed or sent is on its way to the app, in order. */
  settled(): Promise<void>;
}

/** What a compositor tells. */
export interface Listener {
  onKey(key: RawKey): void;
  /** The release of keys that are down may never be heard. */
  onKeysLost(): void;
  /** The keys may be a lock screen's, whatever window is said to have them. */
  onDoubt(isInDoubt: boolean): void;
  onNews(news: News): void;
  /** The host is editing, so a change in the field is not the user's. */
  isHolding(): boolean;
  isDownInApp(keycode: number): boolean;
}

export type Served<Name extends keyof Calls> = {
  [Each in Name]: (
    ...args: Parameters<Calls[Each]>
  ) => ReturnType<Calls[Each]> | Promise<ReturnType<Calls[Each]>>;
};

export interface Compositor extends Served<
  "commit" | "read" | "offer" | "show" | "hide" | "caret" | "pointer" | "modifiers" | "activate"
> {
  abilities: Abilities;
  output: KeyOutput;
  /** Gets ready for a newcomer, which may change the abilities. */
  welcome?(isHost: boolean): Promise<void>;
  /** Nothing while no host wants keys. */
  watch(watch: Watch | undefined): void;
}
