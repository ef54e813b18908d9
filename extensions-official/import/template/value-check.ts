import { buildShellScript, type ShellCommand, type ShellWord } from "@tabext/sdk";
import { fileNameOf } from "../reading/file.ts";
import { programOf, SHELL } from "./interpreters.ts";
import { launchedCommand } from "./launchers.ts";
import { Untranslatable } from "./pieces.ts";

const MAX_DEPTH = 8;

/** Any argument of these can be code, and so can their input. */
const ALL_CODE = /^(?:eval|let|trap|alias|watch|su|ssh|pwsh|powershell|sqlite3|psql|mysql|dc)$/;
/** The options after which an unknown program is taken to expect code. */
const CODE_OPTION = /^-(?:[a-z]?[ce]|-eval|Command|exec)$/;
/** Programs for which those options mean something else. */
const NO_CODE =
  /^(?:echo|printf|test|\[\[?|[ef]?grep|rg|cut|head|tail|tr|wc|cat|ls|curl|jq|figlet|cowsay)$/;
const NUMBER_COMPARISON = /^-(?:eq|ne|lt|le|gt|ge)$/;
/** A function or a nested shell gets values in these. */
const PARAMETERS = [..."0123456789@*"];

/** Stands for an argument, or for input, that holds a value. */
export const valueWord = (text = "_"): ShellWord => ({ text, variables: new Set(["@"]) });

export function refuse(): never {
  throw new Untranslatable("It pastes a value into a script's code, which would run that value.");
}

/** Follows values through a command and the shell scripts in it, and refuses those that would run. */
export class ValueCheck {
  /** The given variables that stand in arithmetic. They must hold whole numbers. */
  readonly numbers = new Set<string>();
  readonly #given: ReadonlySet<string>;
  /** The variables that may hold a value, or a part of one. */
  readonly #carriers: Set<string>;

  /** `given` names the environment variables that hold values. */
  constructor(given: readonly string[]) {
    this.#given = new Set(given);
    this.#carriers = new Set([...given, ...PARAMETERS]);
  }

  command({ words, input, feedsArithmetic }: ShellCommand, depth = 0): void {
    if (feedsArithmetic) this.#forbid([...words, input]);
    // Pipes are not followed: a command with no input of its own may be fed any value.
    const fed = input ?? valueWord();
    const [program, ...args] = launchedCommand(words, fed);
    if (!program) return;
    this.#forbid([program]);
    const name = fileNameOf(program.text);
    const interpreted = programOf(name, args);
    if (interpreted) {
      this.#forbid(interpreted.words);
      if (interpreted.readsInput) this.#forbid([fed]);
      const script = interpreted.readsInput ? fed : interpreted.operand;
      if (script && SHELL.test(name)) this.#script(script.text, depth + 1);
    } else if (ALL_CODE.test(name)) {
      this.#forbid([...args, input]);
      if (name === "eval") this.#script(args.map(({ text }) => text).join(" "), depth + 1);
    } else {
      this.#forbid(codeArguments(name, args));
    }
  }

  #script(text: string, depth: number): void {
    if (depth > MAX_DEPTH) {
      throw new Untranslatable(`Its shells are nested more than ${MAX_DEPTH} deep.`);
    }
    const { commands, uses } = buildShellScript([text]);
    for (const command of commands) this.#followAssignments(command);
    for (const command of commands) this.command(command, depth);
    for (const { variable, place } of uses) {
      if (place !== "arithmetic" || !this.#carriers.has(variable)) continue;
      // What the script itself has made of a value cannot be checked before it runs.
      if (!this.#given.has(variable)) refuse();
      this.numbers.add(variable);
    }
  }

  #followAssignments({ words }: ShellCommand): void {
    const texts = words.map(({ text }) => text);
    for (const word of words) {
      const name = /^(\w+)\+?=/.exec(word.text)?.[1];
      if (name && this.#holdsValue(word)) this.#carriers.add(name);
    }
    if (texts[0] === "for" && texts[1] && words.some((word) => this.#holdsValue(word))) {
      this.#carriers.add(texts[1]);
    }
    if (texts.find((text) => !text.includes("=")) === "read") {
      for (const name of [...texts, "REPLY"]) this.#carriers.add(name);
    }
  }

  #holdsValue(word: ShellWord): boolean {
    return [...word.variables].some((variable) => this.#carriers.has(variable));
  }

  #forbid(words: readonly (ShellWord | undefined)[]): void {
    if (words.some((word) => word && this.#holdsValue(word))) refuse();
  }
}

/** The arguments that are code to a program which is no interpreter. */
function codeArguments(name: string, args: readonly ShellWord[]): readonly ShellWord[] {
  const matches = (pattern: RegExp, index: number): boolean =>
    pattern.test(args[index]?.text ?? "");
  // Bash reads both sides of such a comparison, and a variable declared with -i, as arithmetic.
  if (name === "[[") {
    return args.filter(
      (_, index) => matches(NUMBER_COMPARISON, index - 1) || matches(NUMBER_COMPARISON, index + 1),
    );
  }
  if (/^(?:declare|typeset|local)$/.test(name)) return matches(/^-\w*i/, 0) ? args : [];
  return NO_CODE.test(name) ? [] : args.filter((_, index) => matches(CODE_OPTION, index - 1));
}
