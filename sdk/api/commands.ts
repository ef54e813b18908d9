import type { Awaitable, Cancellable, Disposable, Json } from "./common.ts";

/** A path that a command takes on the command line. Naming it grants access to it. */
export interface PathArgument {
  /** Its name in `--help`, such as `FILE`. */
  name: string;
  access: "read" | "write";
  /** It takes all the remaining words. */
  many?: boolean | undefined;
  /** It may be left out. */
  optional?: boolean | undefined;
  /** The access outlasts the command. */
  remember?: boolean | undefined;
}

/** Something to run by name. Declare it under `commands` in the config. */
export interface CommandDeclaration {
  id: string;
  title: string;
  /** The default key combo, such as `command shift ;`. `command` is Ctrl on Linux. */
  hotkey?: string | undefined;
  /** Makes it `tabext ID`, with these arguments. */
  cli?: { arguments?: readonly PathArgument[] | undefined } | undefined;
  /** Other extensions may call it, with the permission `extension:IDENTIFIER`. */
  shared?: boolean | undefined;
  /** The id of an option. The options form shows a button for the command under it. */
  button?: string | undefined;
  /**
   * The window gives the first `import` command the dropped files that are no packages. That
   * extension's `find-imports` command offers some on the first run, as a `value` of `[{name, path}]`.
   */
  role?: "import" | "find-imports" | undefined;
}

/** One run of a command. */
export interface CommandCall {
  from: "cli" | "hotkey" | "window" | "extension";
  /** The calling extension's identifier, when `from` is `extension`. */
  caller: string | undefined;
  /** Absolute paths from the command line, or of files dropped on the window. */
  paths: readonly string[];
  /** What a calling extension passed. Check it before use. */
  input: Json | undefined;
  signal: AbortSignal;
}

/** What a command gives back. */
export interface CommandResult {
  /** For people: printed, or shown as a notice. */
  message?: string | undefined;
  /** For programs: printed under `--json`, or returned to the calling extension. */
  value?: Json | undefined;
  /** The command line exits with 1, after printing the rest. */
  failed?: boolean | undefined;
}

/** Runs a command. */
export type CommandHandler = (call: CommandCall) => Awaitable<CommandResult | void>;

/** Contributes commands, and calls those of other extensions. */
export interface Commands {
  /** Supplies the code of a command that the config declares. */
  register(id: string, handler: CommandHandler): Disposable;
  /** Runs another extension's shared command, and gives its `value`. */
  call(
    extension: string,
    id: string,
    input?: Json,
    options?: Cancellable,
  ): Promise<Json | undefined>;
}
