import type { Cancellable, Disposable, Json } from "./common.ts";

/** Small values that last through updates. 5 MB in all. No other extension can read them. */
export interface Storage {
  get(key: string): Promise<Json | undefined>;
  set(key: string, value: Json): Promise<void>;
  delete(key: string): Promise<void>;
  keys(): Promise<string[]>;
}

/** Values in the system keyring, else in a file only the user can read. Needs `secrets`. */
export interface Secrets {
  get(key: string): Promise<string | undefined>;
  set(key: string, value: string): Promise<void>;
  delete(key: string): Promise<void>;
}

/** Environment variables. Each needs the permission `env:NAME`. */
export interface Environment {
  get(name: string): Promise<string | undefined>;
}

/** How to make an HTTP request. */
export interface FetchOptions extends Cancellable {
  /** Default: `GET`. */
  method?: string | undefined;
  headers?: Record<string, string> | undefined;
  body?: string | Uint8Array | undefined;
  /** Milliseconds for the whole exchange. Default 30,000. */
  timeout?: number | undefined;
}

/** A whole HTTP response. A status of 400 or more is no rejection. */
export interface FetchResponse {
  ok: boolean;
  status: number;
  statusText: string;
  /** The address after redirects. */
  url: string;
  /** By lower-case name. */
  headers: Record<string, string>;
  text(): Promise<string>;
  json(): Promise<unknown>;
  bytes(): Promise<Uint8Array>;
}

/** HTTP. Each host needs the permission `network:HOST`, also after a redirect. */
export interface Net {
  /** Rejects with `unavailable` when there is no connection, or it drops. */
  fetch(url: string, options?: FetchOptions): Promise<FetchResponse>;
}

/** One entry of a folder. */
export interface FileEntry {
  name: string;
  type: "file" | "folder" | "link" | "other";
}

/** The facts of a file, with links followed. */
export interface FileInfo {
  type: "file" | "folder" | "other";
  size: number;
  /** Milliseconds since 1970. */
  modified: number;
}

/** How to list a tree. */
export interface WalkOptions extends Cancellable {
  /** Levels of folders to enter. Default: all. */
  depth?: number | undefined;
  /** Patterns to leave out, written as in `.gitignore`. */
  ignore?: readonly string[] | undefined;
  /** Also honour each `.gitignore` on the way, and `.git/info/exclude`, and skip `.git`. */
  gitignore?: boolean | undefined;
}

/** How to watch. */
export interface WatchOptions extends Omit<WalkOptions, "signal"> {
  /** Also watch every folder that a walk with the same options would enter. */
  recursive?: boolean | undefined;
}

/**
 * Files, under the permissions `files:read:FOLDER` and `files:write:FOLDER`. A path is absolute,
 * or starts with `~`, `$PROJECT`, `$TABEXT_HOME`, `$XDG_CONFIG_HOME`, `$PACKAGE` (always readable)
 * or `$DATA` (the extension's own folder, always writable). A missing file is `not-found`.
 * On Windows it may have either slash, and every path that Tabext gives has `/`, as in `C:/Users`.
 */
export interface Files {
  /** Decodes UTF-8, UTF-16 or Windows-1252, drops a BOM, and turns CRLF into LF. */
  readText(path: string): Promise<string>;
  /** Up to 120 MB. A FIFO or a device is `invalid`. */
  readBytes(path: string): Promise<Uint8Array>;
  /** Atomic and flushed: after a crash the file is whole, old or new. Makes missing folders. */
  write(path: string, content: string | Uint8Array): Promise<void>;
  /** `undefined` when nothing is there. */
  stat(path: string): Promise<FileInfo | undefined>;
  /** Sorted by name. */
  list(folder: string): Promise<FileEntry[]>;
  /** The relative paths of all files under a folder. Links to folders are not followed. */
  walk(folder: string, options?: WalkOptions): Promise<string[]>;
  /** Moves a file, but no folder or link. Makes missing folders, and replaces a file at `to`. */
  rename(from: string, to: string): Promise<void>;
  /** Removes a file or an empty folder. Nothing there is no error. */
  remove(path: string): Promise<void>;
  /** The absolute form of a path. */
  resolve(path: string): Promise<string>;
  /**
   * Reports the absolute paths that changed, soon after a burst. The path need not exist yet.
   * When it is itself reported, anything in it may have changed.
   */
  watch(
    path: string,
    listener: (changed: readonly string[]) => void,
    options?: WatchOptions,
  ): Promise<Disposable>;
  /** Runs `work` while no other Tabext process holds the same path. */
  withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result>;
  /** Asks the user for a path, and keeps the access. `undefined` when they cancel. */
  choose(request: {
    title: string;
    type: "file" | "folder";
    access: "read" | "write";
  }): Promise<string | undefined>;
}

/** How to run a program. */
export interface RunOptions extends Cancellable {
  cwd?: string | undefined;
  /** Added to the environment. */
  env?: Record<string, string> | undefined;
  stdin?: string | undefined;
  /** Milliseconds, after which it is ended with its children. Default 30,000. */
  timeout?: number | undefined;
}

/** How a program ended. A failing exit code is no rejection. */
export interface RunResult {
  exitCode: number;
  stdout: string;
  stderr: string;
}

/** `powershell` is Windows PowerShell where there is one, and else PowerShell 7, which is `pwsh`. */
export type ShellName = "sh" | "powershell" | "pwsh" | "cmd";

/** How to run a script. */
export interface ScriptOptions extends RunOptions {
  /** Default: `powershell` on Windows, and `sh` elsewhere. */
  shell?: ShellName | undefined;
}

/** Programs. Each needs the permission `programs:NAME`; `programs:*` allows any, unconfined. */
export interface Programs {
  /**
   * No shell is involved, so the arguments stay data. On Windows the name needs no ending, and a
   * batch file's arguments are `invalid` if they hold `"`, `%` or a line break.
   */
  run(program: string, args?: readonly string[], options?: RunOptions): Promise<RunResult>;
  /**
   * Needs `programs:SHELL`. Pass data in `env`, never in the script: it is refused where PowerShell
   * or cmd would not keep it as text. Their output comes as from sh, in UTF-8 and with LF.
   */
  runScript(script: string, options?: ScriptOptions): Promise<RunResult>;
}
