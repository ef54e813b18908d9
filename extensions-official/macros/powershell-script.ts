import type { ShellPart, ShellUse } from "@tabext/sdk";

type Context =
  "command" | "comment" | "verbatim" | "single" | "double" | "here-single" | "here-double";

interface Frame {
  context: Context;
  /** Matches what closes it. */
  end: RegExp | undefined;
  /** Where its opening sign stands in the script. */
  start: number;
  hasValue: boolean;
}

const LOOKAHEAD = 40;
/** PowerShell takes curly quotes for straight ones. */
const SINGLE = "['\u2018-\u201b]";
const DOUBLE = '["\u201c-\u201e]';
const starting = (pattern: string): RegExp => new RegExp(`^(?:${pattern})`);

const OPENINGS: readonly [RegExp, Context, RegExp][] = [
  [starting(`@${SINGLE}(?=[ \\t]*\\r?\\n)`), "here-single", starting(`\\n${SINGLE}@`)],
  [starting(`@${DOUBLE}(?=[ \\t]*\\r?\\n)`), "here-double", starting(`\\n${DOUBLE}@`)],
  [starting(SINGLE), "single", starting(SINGLE)],
  [starting(DOUBLE), "double", starting(DOUBLE)],
  [/^<#/, "comment", /^#>/],
  [/^\(/, "command", /^\)/],
];
/** These count only at the start of a word. */
const WORD_OPENINGS: readonly [RegExp, Context, RegExp][] = [
  [/^#/, "comment", /^(?=\n)/],
  [/^--%/, "verbatim", /^(?=[\n|])/],
];
const DOUBLED: Partial<Record<Context, RegExp>> = {
  single: starting(`${SINGLE}{2}`),
  double: starting(`${DOUBLE}{2}`),
};
/** `&` and `.` run what follows them. */
const BEFORE_PROGRAM = /(?:(?<!&)&|(?:^|[\s;|({])\.)[ \t]*$/;
/** Stands for a value between single quotes, until the whole string can be rewritten. */
const MARK = "\0";

/** Single quotes read no variable, so the string becomes one in double quotes with the same text. */
function asDoubleQuoted(inner: string): string {
  const text = inner
    .replace(new RegExp(`${SINGLE}(${SINGLE})`, "g"), "$1")
    .replace(new RegExp(`[\`$]|${DOUBLE}`, "g"), "`$&")
    .replace(new RegExp(`${MARK}(\\w+)${MARK}`, "g"), "${env:$1}");
  return `"${text}"`;
}

/** Follows a script's quotes, to write each variable so that it is read as one string. */
class Writer {
  script = "";
  readonly uses: ShellUse[] = [];
  readonly #outer: Frame[] = [];
  #frame: Frame = { context: "command", end: undefined, start: 0, hasValue: false };

  addText(text: string): void {
    for (let index = 0; index < text.length;) {
      index += this.#step(text.slice(index, index + LOOKAHEAD));
    }
  }

  addVariable(variable: string): void {
    const { context } = this.#frame;
    if (context === "comment") return;
    this.uses.push({ variable, place: this.#place() });
    this.#frame.hasValue = true;
    const reference = `\${env:${variable}}`;
    if (context === "single") this.script += MARK + variable + MARK;
    else this.script += context === "command" ? `"${reference}"` : reference;
  }

  #place(): ShellUse["place"] {
    const { context, start } = this.#frame;
    if (context === "here-single" || context === "verbatim") return "quoted-heredoc";
    const before = context === "command" ? this.script : this.script.slice(0, start);
    return BEFORE_PROGRAM.test(before.slice(-LOOKAHEAD)) ? "program" : "data";
  }

  /** Copies what stands at the start of `ahead`, and gives its length. */
  #step(ahead: string): number {
    const { context, end } = this.#frame;
    if (DOUBLED[context]?.test(ahead)) return this.#copy(ahead.slice(0, 2));
    const closing = end?.exec(ahead)?.[0];
    if (closing !== undefined) return this.#close(closing);
    if (context !== "command" && !context.endsWith("double")) return this.#copy(ahead.charAt(0));

    // A last one would join the variable that follows it.
    if (ahead === "`" || (ahead === "$" && context !== "command"))
      return this.#copy(`\`${ahead}`) - 1;
    if (ahead.startsWith("`")) return this.#copy(ahead.slice(0, 2));
    if (ahead.startsWith("$(")) return this.#open("$(", "command", /^\)/);
    return context === "command" ? this.#stepInCommand(ahead) : this.#copy(ahead.charAt(0));
  }

  #stepInCommand(ahead: string): number {
    const startsWord = /^[\s;|(){}]?$/.test(this.script.slice(-1));
    for (const [opening, context, end] of [...OPENINGS, ...(startsWord ? WORD_OPENINGS : [])]) {
      const sign = opening.exec(ahead)?.[0];
      if (sign) return this.#open(sign, context, end);
    }
    return this.#copy(ahead.charAt(0));
  }

  #open(sign: string, context: Context, end: RegExp): number {
    this.#outer.push(this.#frame);
    this.#frame = { context, end, start: this.script.length, hasValue: false };
    return this.#copy(sign);
  }

  #close(sign: string): number {
    const { context, start, hasValue } = this.#frame;
    this.#frame = this.#outer.pop() ?? this.#frame;
    if (context !== "single" || !hasValue) return this.#copy(sign);
    this.script = this.script.slice(0, start) + asDoubleQuoted(this.script.slice(start + 1));
    return sign.length;
  }

  #copy(text: string): number {
    this.script += text;
    return text.length;
  }
}

/** As `buildShellScript`, for PowerShell. Its arithmetic runs nothing, so none is reported. */
export function buildPowerShellScript(parts: readonly ShellPart[]): {
  script: string;
  uses: ShellUse[];
} {
  const writer = new Writer();
  let unread = "";
  for (const part of parts) {
    if (typeof part === "string") {
      unread += part;
      continue;
    }
    writer.addText(unread);
    unread = "";
    writer.addVariable(part.variable);
  }
  writer.addText(unread);
  return { script: writer.script, uses: writer.uses };
}
