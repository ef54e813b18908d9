/** The kind of quoting that is open. */
export type ShellContext =
  | "command"
  | "single-quotes"
  | "double-quotes"
  | "arithmetic"
  | "heredoc"
  | "quoted-heredoc"
  | "comment";

interface Frame {
  context: ShellContext;
  /** The text that closes it. */
  end: string;
  /** In a `command` frame: the current command so far, with `_` for each quoted stretch. */
  command: string;
}

const HEREDOC_START = /^<<-?[ \t]*(['"\\]?)(\w+)['"]?/;
/** Keywords and assignments may stand before the program's name. */
const BEFORE_PROGRAM = /^(\s+|(if|then|elif|else|while|until|do|!|\{)\s|\w+=\S*)+/;

/** Follows a POSIX shell script's quotes, to tell how a word at its end would be read. */
export class ShellScanner {
  #frame: Frame = { context: "command", end: "", command: "" };
  readonly #outer: Frame[] = [];
  #nextHeredoc: { context: ShellContext; end: string } | undefined;

  get context(): ShellContext {
    return this.#frame.context;
  }

  get inArithmetic(): boolean {
    return this.context === "arithmetic" || this.#outer.at(-1)?.context === "arithmetic";
  }

  /** True when a word here would be part of the name of the program to run. */
  get inCommandName(): boolean {
    const isQuoted = this.context === "single-quotes" || this.context === "double-quotes";
    const frame = isQuoted ? this.#outer.at(-1) : this.#frame;
    if (frame?.context !== "command" || /(^|\s)\w+=\S*$/.test(frame.command)) return false;
    return !/[\s<>]/.test(frame.command.replace(BEFORE_PROGRAM, ""));
  }

  read(text: string): void {
    for (let index = 0; index < text.length;) {
      index += this.#step(text.slice(index, index + 100));
    }
  }

  /** Reads what stands at the start of `ahead`, and gives its length. */
  #step(ahead: string): number {
    const { context, end } = this.#frame;
    if (this.#closes(ahead)) {
      this.#frame = this.#outer.pop() ?? this.#frame;
      // The line break that ends a comment also ends its command.
      return context === "comment" ? 0 : end.length;
    }
    if (context === "single-quotes" || context === "quoted-heredoc" || context === "comment") {
      return 1;
    }
    if (ahead.startsWith("\\")) return 2;
    if (ahead.startsWith("$((")) return this.#open("arithmetic", "))", 3);
    if (ahead.startsWith("$(")) return this.#open("command", ")", 2);
    if (ahead.startsWith("`")) return this.#open("command", "`", 1);
    if (context === "arithmetic" && ahead.startsWith("(")) return this.#open(context, ")", 1);
    return context === "command" ? this.#stepInCommand(ahead) : 1;
  }

  #closes(ahead: string): boolean {
    const { context, end } = this.#frame;
    if (!context.endsWith("heredoc")) return end !== "" && ahead.startsWith(end);
    return new RegExp(`^\\n\\t*${end.trim()}(\\n|$)`).test(ahead);
  }

  #stepInCommand(ahead: string): number {
    const character = ahead.charAt(0);
    const frame = this.#frame;
    if (character === "'") return this.#open("single-quotes", "'", 1);
    if (character === '"') return this.#open("double-quotes", '"', 1);
    if (ahead.startsWith("((")) return this.#open("arithmetic", "))", 2);
    if (character === "(") return this.#open("command", ")", 1);
    if (character === "#" && /(^|\s)$/.test(frame.command)) return this.#open("comment", "\n", 1);

    const heredoc = frame.command.endsWith("<") ? null : HEREDOC_START.exec(ahead);
    if (heredoc) {
      const context = heredoc[1] ? "quoted-heredoc" : "heredoc";
      this.#nextHeredoc = { context, end: `\n${heredoc[2]}` };
      return heredoc[0].length;
    }
    if (character === "\n" && this.#nextHeredoc) {
      const { context, end } = this.#nextHeredoc;
      this.#nextHeredoc = undefined;
      return this.#open(context, end, 0);
    }
    const endsCommand = ";&|\n)".includes(character) && !frame.command.endsWith(">");
    frame.command = endsCommand ? "" : frame.command + character;
    return 1;
  }

  #open(context: ShellContext, end: string, length: number): number {
    this.#frame.command += "_";
    this.#outer.push(this.#frame);
    this.#frame = { context, end, command: "" };
    return length;
  }
}
