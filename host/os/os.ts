import type { ExtensionInfo, RunResult } from "@tabext/sdk";
import type { CommandKey } from "../../sdk/shared/key-spec.ts";
import type { ProgramOptions } from "./programs.ts";

/** All that differs between systems, short of the desktop. Each has a folder of its own. */
export interface Os {
  /** As the SDK reports it. */
  name: ExtensionInfo["platform"];
  /** The key that `command` stands for in a combo. */
  commandKey: CommandKey;
  /** The file of this process's keyboard, whatever its stdin is. */
  terminal: string;
  /** AppleScript, Services, Shortcuts, `open` and `pbcopy` are there. */
  hasMacPrograms: boolean;
  /** One watch can cover a whole tree, at no cost to the main thread. */
  watchesTrees: boolean;
  certificates: Certificates;
  /** A folder can be opened and flushed, as a file can. */
  flushesFolders: boolean;
  /** The error codes that may only mean that another program has the file open. */
  heldFileCodes: readonly string[];
  fileLock(): Promise<TryLock>;
  /** Gives `work` a path that stays this folder's, whatever a confined program renames meanwhile. */
  withFolder<Result>(folder: string, work: (path: string) => Promise<Result>): Promise<Result>;
  /** The same, blocking. A watch outlasts its check, so this refuses a link on every system. */
  withFolderSync<Result>(folder: string, work: (path: string) => Result): Result;
  /** The PATH of the user's shell. */
  searchPath(): Promise<string>;
  workingFoldersOf(pid: number): Promise<WorkingFolders>;
  findKeyring(): Keyring | undefined;
  explainNoKeyring(): string;
  findConfiner(): Confiner | undefined;
  explainNoConfiner?(): string;
  setup(write: WriteFile): Promise<SystemSetup>;
}

/** Makes a lock file and takes it, without waiting. Gives the release, which removes it. */
export type TryLock = (path: string) => (() => void) | undefined;

export interface Certificates {
  /** Files of trusted authorities. The first that exists is the system's. */
  bundles: readonly string[];
  fromStore?(): Promise<string[]>;
  /** What follows "get the authority's certificate and". */
  howToTrust: string;
}

/** Where the processes of one app are working. */
export interface WorkingFolders {
  /** Those of the foreground process in each of its terminals, the last one typed in first. */
  terminals: string[];
  /** Its own, and the paths that it was started with. */
  own: string[];
}

/** The system's store of passwords. Accounts are UUIDs and values base64, so nothing needs quoting. */
export interface Keyring {
  name: string;
  get(account: string): Promise<string | undefined>;
  /** Whether the item is there, though it may be locked. */
  has(account: string): Promise<boolean>;
  set(account: string, value: string): Promise<void>;
  delete(account: string): Promise<void>;
}

/** Later mounts lie over earlier ones. A hidden folder looks empty, and a hidden file too. */
export interface Mount {
  path: string;
  as: "read" | "write" | "hidden-folder" | "hidden-file";
}

export interface ConfinedOptions extends ProgramOptions {
  mounts: readonly Mount[];
  /** All of it or none: hosts cannot be told apart. */
  network: boolean;
}

/** Runs programs that see only the system's folders and their mounts. */
export interface Confiner {
  name: string;
  systemFolders: readonly string[];
  run(path: string, args: readonly string[], options: ConfinedOptions): Promise<RunResult>;
}

export type WriteFile = (path: string, text: string, options?: { mode?: number }) => Promise<void>;

/** How Tabext makes itself known to the desktop. Each change can be repeated, and undone. */
export interface SystemSetup {
  setFileTypes(registered: boolean): Promise<void>;
  setStartAtLogin(enabled: boolean): Promise<void>;
  status(): Promise<{ fileTypes: boolean; startAtLogin: boolean }>;
  /** Why what is set up may not start this Tabext. Setting it up again mends that. */
  fault(): Promise<string | undefined>;
}

export const ANOTHER_COPY = "It starts another copy of Tabext.";

/** The files that open in Tabext on a double-click. */
export const FILE_TYPES = [
  { name: "Tabext package", mime: "application/x-tabext", suffixes: ["tabext"], isOwn: true },
  {
    name: "PopClip extension",
    mime: "application/x-popclip-extension",
    suffixes: ["popclipext", "popclipextz", "popcliptxt"],
    isOwn: false,
  },
];

/** Where there is no `DISPLAY` to unset, this keeps Tabext off the desktop and out of the keyring. */
export function isHeadless(env = process.env): boolean {
  return env["TABEXT_HEADLESS"] === "1";
}
