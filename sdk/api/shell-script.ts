/** A stretch of a shell script: its author's text, or a value that travels in a variable. */
export type ShellPart = string | { variable: string };

/** One word of a command. */
export interface ShellWord {
  /** Without its quotes. A nested command shows as `_`. */
  text: string;
  /** The variables that it reads, in nested commands too. */
  variables: Set<string>;
}

/** One program's call. Each part of a pipeline is one. */
export interface ShellCommand {
  /** Assignments, the program and its arguments, without redirections or a keyword such as `if`. */
  words: ShellWord[];
  /** The here-document, here-string or file that it reads. */
  input: ShellWord | undefined;
  /** What it prints becomes part of an arithmetic expression. */
  feedsArithmetic: boolean;
}

/** One place where a script names a variable. */
export interface ShellUse {
  variable: string;
  /**
   * Bash can run commands that it finds in a value in `arithmetic`. A `program` is the name of
   * what runs. In a `quoted-heredoc` the variable is not read at all.
   */
  place: "data" | "arithmetic" | "program" | "quoted-heredoc";
}

/** A script, and what it does with its variables. */
export interface ShellScript {
  script: string;
  commands: ShellCommand[];
  uses: ShellUse[];
}
