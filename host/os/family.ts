/** What POSIX's systems share, and Windows has otherwise. Each `Os` is built on these rules. */
export interface Family {
  paths: PathRules;
  programs: ProgramRules;
}

export interface PathRules {
  /** Where apps keep their settings, unless XDG_CONFIG_HOME says otherwise. */
  configFolder(): string;
  /** As the SDK spells it: with `/` between its names. */
  spell(path: string): string;
  /** Spelt so that two ways to write one path are equal. No link is followed. */
  fold(path: string): string;
  /** It leads to one place, whatever the working folder and its drive. */
  isFull(path: string): boolean;
  /** The folded `//server/share` of a path that reaches over the network by itself. */
  shareOf(path: string): string | undefined;
  /** A file can have this name, and is then reached by it. */
  holdsName(name: string): boolean;
  /** With the entry's own name in place of a second one that the system has given it. */
  withLongName(path: string): string;
  keepsRunBits: boolean;
}

/** What to hand to `spawn`. */
export interface Launch {
  path: string;
  args: readonly string[];
  cwd: string | undefined;
  env: NodeJS.ProcessEnv | undefined;
  detached?: boolean;
  windowsHide?: boolean;
  windowsVerbatimArguments?: boolean;
}

/** A program, and all that it starts. */
export interface ProcessGroup {
  end(): void;
  /** Lets those that are left run on. */
  release(): void;
}

export interface ProgramRules {
  /** Variables that say nothing private, and that programs need. */
  plainVariables: RegExp;
  /** The files that could be this program, best first. */
  candidates(name: string, folders: readonly string[]): string[];
  /** Throws `invalid` for an argument that would not stay text. */
  prepare(launch: Launch): Launch;
  /** Called before the program starts, so that what it gives takes no time afterwards. */
  grouping(): (pid: number) => ProcessGroup;
  /** It brought its end on itself. */
  hasCrashed(code: number | null, signal: string | null): boolean;
}
