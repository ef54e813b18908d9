import type { App, OptionValue, RichText } from "@tabext/sdk";
import type { GuestMethods, HostMethods, ParamsOf, ResultOf } from "@tabext/sdk/protocol";
import type { GenericSchema } from "valibot";
import type { Counted } from "../contributions/usage.ts";
import type { Package } from "../packages/package.ts";
import type { Dialogs } from "./dialogs.ts";

/** A text whose keys were expanded all at once, and the expansions in it. */
export interface ExpandedAtOnce {
  text: string;
  uses: readonly Counted[];
}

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
  /** Its expansions count in the statistics if the next paste has this text. */
  countIfPasted?(expanded: ExpandedAtOnce): void;
}

/** Where the user is: a desktop, the playground, or a terminal. */
export interface Surface {
  dialogs: Dialogs;
  /** The app in front, where there is one. */
  app?(): App | undefined;
  readClipboard(): Promise<RichText>;
  writeClipboard(content: RichText): Promise<void>;
}

/** A call that the user started. Only one that has `effects` may act on the app in front. */
export interface Invocation {
  surface: Surface;
  effects?: Effects | undefined;
}

export interface GuestCallOptions {
  signal?: AbortSignal | undefined;
  /** In force until the call ends. */
  invocation?: Invocation | undefined;
  /** For long work that the user asked for: the watchdog waits longer. */
  patient?: boolean | undefined;
}

/** An enabled extension, as the services see it. */
export interface ExtensionHandle {
  readonly identifier: string;
  readonly package: Package;
  /** Its own folder, which outlasts updates. It may not exist yet. */
  readonly dataFolder: string;
  /** The permissions in force, paths that the user has handed over included. */
  permissions(): readonly string[];
  /** How the user can give back the revoked permission that would allow this, if there is one. */
  howToRestore(needed: string): string | undefined;
  /** Adds a permission that the user gave by naming a path. */
  grant(permission: string, options: { remember: boolean }): Promise<void>;
  options(): Promise<Record<string, OptionValue>>;
  /** The user is running one of its macros, actions, commands or views. */
  readonly isInvoked: boolean;
  /** Where the user is calling it from, or else the host's own. */
  surface(): Surface;
  /** Dialogs that take the keyboard. Throws `denied` unless the user is calling it. */
  dialogs(): Dialogs;
  /** Throws `denied` unless an action or a command of its own is running. */
  effects(): Effects;
  /** The same, or nothing. */
  findEffects(): Effects | undefined;
  /** Starts its code if need be. The answer comes from a stranger: validate it. */
  call<Name extends keyof GuestMethods>(
    method: Name,
    params: ParamsOf<GuestMethods[Name]>,
    options?: GuestCallOptions,
  ): Promise<unknown>;
  /** Tells its code of an event, only if it is running. */
  notify<Name extends keyof GuestMethods>(method: Name, params: ParamsOf<GuestMethods[Name]>): void;
  /** Runs once, when its isolate stops for whatever reason. Gives the function that unsubscribes. */
  onStop(cleanUp: () => void): () => void;
}

export interface Caller {
  extension: ExtensionHandle;
  /** Aborted when the extension cancels the call or stops. */
  signal: AbortSignal;
}

/** Where each service puts its methods. Parameters are validated before a handler sees them. */
export interface ServiceTable {
  add<Name extends keyof HostMethods>(
    method: Name,
    schema: GenericSchema<unknown, ParamsOf<HostMethods[Name]>>,
    handler: (
      params: ParamsOf<HostMethods[Name]>,
      caller: Caller,
    ) => ResultOf<HostMethods[Name]> | Promise<ResultOf<HostMethods[Name]>>,
  ): void;
}
