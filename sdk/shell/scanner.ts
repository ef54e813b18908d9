import type { ShellCommand, ShellUse, ShellWord } from "../api/shell-script.ts";
import { CommandList } from "./command-list.ts";

/** The kind of quoting that is open. */
type Context =
  | "command"
  | "single-quotes"
  | "double-quotes"
  | "arithmetic"
  | "heredoc"
  | "quoted-heredoc"
  | "comment";

interface Frame {
  context: Context;
  /** The text that closes it. For a here-document, the word on its last line. */
  end: string;
  /** The word that it is a part of. */
  word: ShellWord | undefined;
  /** The commands of the nearest `command` frame. */
  list: CommandList;
}

const LOOKAHEAD = 100;
const HEREDOC_START = /^<<-?[ \t]*((?:[^\s;&|<>()'"\\]|'[^']*'|"[^"]*"|\\.)+)/;
const REDIRECTION = /^(?:<<<|&>>?|[<>]&|>[>|]|[<>])/;
const VARIABLE = /^\$(?:\{[#!]?)?([A-Za-z_]\w*|[\d@*])/;
/** After `${name`, bash reads an offset as arithmetic. `:-` and its like give a default instead. */
const OFFSET = /^:(?![-=?+])/;

/** Follows a shell script's quotes and commands, to tell how each variable in it is read. */
export class ShellScanner {
  readonly commands: ShellCommand[] = [];
  readonly uses: ShellUse[] = [];
  readonly #outer: Frame[] = [];
  readonly #nextHeredocs: Frame[] = [];
  #frame: Frame = {
    context: "command",
    end: "",
    word: undefined,
    list: new CommandList(this.commands, false),
  };

  get context(): Context {
    return this.#frame.context;
  }

  read(text: string): void {
    for (let index = 0; index < text.length;) {
      index += this.#step(text.slice(index, index + LOOKAHEAD));
    }
  }

  /** Gives the text that reads a variable as one word here. */
  insertVariable(name: string): string {
    const reference = `\${${name}}`;
    if (this.context === "comment") return reference;
    this.#use(name);
    this.#addText(reference);
    if (this.context === "command") return `"$${name}"`;
    return this.context === "single-quotes" ? `'"$${name}"'` : reference;
  }

  /** Closes whatever the script has left open. */
  end(): void {
    while (this.#outer.length > 0) this.#close();
    this.#frame.list.endCommand();
  }

  /** Reads what stands at the start of `ahead`, and gives its length. */
  #step(ahead: string): number {
    const { context, end } = this.#frame;
    if (context.endsWith("heredoc")) {
      const [line, text] = /^\n\t*(.*)/.exec(ahead) ?? [];
      if (line && text === end) return this.#closeHeredoc(line.length);
    } else if (end !== "" && ahead.startsWith(end)) {
      this.#close();
      // The line break that ends a comment also ends its command.
      return context === "comment" ? 0 : end.length;
    }
    if (context === "single-quotes" || context === "quoted-heredoc" || context === "comment") {
      return this.#addText(ahead.charAt(0));
    }
    return this.#stepInExpansion(ahead) ?? this.#stepInText(ahead);
  }

  #stepInExpansion(ahead: string): number | undefined {
    if (ahead.startsWith("\\")) return this.#escape(ahead.charAt(1));
    if (ahead.startsWith("$((")) return this.#openInWord("arithmetic", "))", 3);
    if (ahead.startsWith("$[")) return this.#openInWord("arithmetic", "]", 2);
    if (ahead.startsWith("$(")) return this.#openInWord("command", ")", 2);
    if (ahead.startsWith("`")) return this.#openInWord("command", "`", 1);

    const [written, name] = VARIABLE.exec(ahead) ?? [];
    if (!written || !name) return undefined;
    // `${#name}` is a length, and holds nothing of the value.
    if (!written.startsWith("${#")) this.#use(name);
    const length = this.#addText(written);
    if (!written.startsWith("${")) return length;
    const modifier = ahead.slice(length);
    if (OFFSET.test(modifier)) return this.#openInWord("arithmetic", "}", length + 1);
    // Its own closing brace must not end an offset that it stands in.
    if (this.context === "arithmetic") return this.#open("arithmetic", "}", length);
    return modifier.startsWith("[") ? this.#openInWord("arithmetic", "]", length + 1) : length;
  }

  #stepInText(ahead: string): number {
    if (this.context === "command") return this.#stepInCommand(ahead);
    if (this.context === "arithmetic") return this.#stepInArithmetic(ahead);
    return this.#addText(ahead.charAt(0));
  }

  #stepInArithmetic(ahead: string): number {
    if (ahead.startsWith("(")) return this.#open("arithmetic", ")", 1);
    if (ahead.startsWith("[")) return this.#open("arithmetic", "]", 1);
    const [name] = /^[A-Za-z_]\w*/.exec(ahead) ?? [];
    if (name) this.#use(name);
    return name?.length ?? 1;
  }

  #stepInCommand(ahead: string): number {
    const character = ahead.charAt(0);
    const { list } = this.#frame;
    if (character === "'") return this.#open("single-quotes", "'", 1, list.word());
    if (character === '"') return this.#open("double-quotes", '"', 1, list.word());
    if (character === "#" && !list.inWord) return this.#open("comment", "\n", 1);
    if (!" \t\n;&|()<>".includes(character)) return this.#addText(character);
    if (/^[<>]\(/.test(ahead)) return this.#openInWord("command", ")", 2);
    // A list of values, as in `name=(a b)`.
    const opensList = character === "(" && list.inWord && list.word().text.endsWith("=");
    if (opensList) return this.#openInWord("command", ")", 1);
    if (REDIRECTION.test(ahead) && !list.inTest) return this.#redirect(ahead);

    list.endWord();
    if (character === " " || character === "\t" || list.inTest) return 1;
    list.endCommand();
    if (ahead.startsWith("((")) return this.#open("arithmetic", "))", 2);
    if (character === "(") return this.#open("command", ")", 1);
    return character === "\n" && this.#openHeredoc() ? 0 : 1;
  }

  #redirect(ahead: string): number {
    const { list } = this.#frame;
    const [start, delimiter] = HEREDOC_START.exec(ahead) ?? [];
    if (start && delimiter) {
      const end = delimiter.replace(/['"\\]/g, "");
      const context = end === delimiter ? "heredoc" : "quoted-heredoc";
      this.#nextHeredocs.push({ context, end, word: list.expectHeredoc(), list });
      return start.length;
    }
    list.redirect(ahead.startsWith("<") ? "input" : "output");
    return REDIRECTION.exec(ahead)?.[0].length ?? 1;
  }

  #escape(character: string): number {
    const dropsBackslash = this.context === "command" || '$`"\\'.includes(character);
    if (character !== "\n") this.#addText(dropsBackslash ? character : `\\${character}`);
    return 2;
  }

  #currentWord(): ShellWord | undefined {
    return this.context === "command" ? this.#frame.list.word() : this.#frame.word;
  }

  #addText(text: string): number {
    const word = this.#currentWord();
    if (word) word.text += text;
    return text.length;
  }

  #use(variable: string): void {
    this.uses.push({ variable, place: this.#place() });
    this.#currentWord()?.variables.add(variable);
    for (const { word } of [...this.#outer, this.#frame]) word?.variables.add(variable);
  }

  #place(): ShellUse["place"] {
    const { context, list } = this.#frame;
    if (context === "quoted-heredoc") return context;
    const inArithmetic = context === "arithmetic" || this.#outer.at(-1)?.context === "arithmetic";
    if (inArithmetic) return "arithmetic";
    const inHeredoc = context === "heredoc";
    return !inHeredoc && list.inProgramName ? "program" : "data";
  }

  #openInWord(context: Context, end: string, length: number): number {
    this.#addText("_");
    return this.#open(context, end, length, this.#currentWord());
  }

  #open(context: Context, end: string, length: number, word?: ShellWord): number {
    this.#outer.push(this.#frame);
    let { list } = this.#frame;
    if (context === "command") {
      const feedsArithmetic = this.#outer.some((frame) => frame.context === "arithmetic");
      list = new CommandList(this.commands, feedsArithmetic);
    }
    this.#frame = { context, end, word, list };
    return length;
  }

  #close(): void {
    if (this.context === "command") this.#frame.list.endCommand();
    this.#frame = this.#outer.pop() ?? this.#frame;
  }

  #openHeredoc(): boolean {
    const heredoc = this.#nextHeredocs.shift();
    if (!heredoc) return false;
    this.#outer.push(this.#frame);
    this.#frame = heredoc;
    return true;
  }

  /** One line can start several, and each follows the one before. */
  #closeHeredoc(length: number): number {
    this.#close();
    this.#openHeredoc();
    return length;
  }
}
