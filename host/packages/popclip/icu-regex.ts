import { messageOf, TabextError } from "@tabext/sdk";
import type { Pattern } from "../action.ts";
import {
  asClass,
  bothCases,
  escapeCharacter,
  LINE_END,
  readCharacter,
  readClassEscape,
  readSet,
  Scanner,
  WORD,
} from "./icu-sets.ts";

const MAX_REGEX_LENGTH = 10_000;
const MAX_DEPTH = 100;

const END_OF_LAST_LINE = `(?=(?:\\r\\n|[${LINE_END}])?$)`;
const ANCHORS: Record<string, string> = {
  A: "^",
  G: "^",
  z: "$",
  Z: END_OF_LAST_LINE,
  // Each is "not the other": V8 looks past a negative assertion, and skips to where the rest can match.
  b: `(?:(?!(?<=[${WORD}])(?=[${WORD}])|(?<![${WORD}])(?![${WORD}])))`,
  B: `(?:(?!(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}])))`,
  R: `(?:\\r\\n|[${LINE_END}])`,
  X: "(?:\\r\\n|[^](?:\\p{Grapheme_Extend}|\\p{Emoji_Modifier}|\\u200d\\p{Extended_Pictographic}?)*)",
};

function withFlags(flags: string, added = "", removed = ""): string {
  return [...(flags + added)].filter((flag) => !removed.includes(flag)).join("");
}

class Translator {
  groups = 0;
  readonly #scanner: Scanner;
  readonly #names = new Map<string, number>();
  /** The whole pattern ignores case, so JavaScript's own flag does the work. */
  readonly #ignoresCase: boolean;
  #atomicGroups = 0;

  constructor(pattern: string, ignoresCase: boolean) {
    this.#scanner = new Scanner(pattern);
    this.#ignoresCase = ignoresCase;
  }

  /** Reads up to the `)` that closes a group, or at depth 0 to the end. */
  sequence(outerFlags: string, depth: number): string {
    if (depth > MAX_DEPTH) throw new SyntaxError(`groups nest more than ${MAX_DEPTH} deep`);
    const scanner = this.#scanner;
    let flags = outerFlags;
    let output = "";
    while (!scanner.done) {
      if (this.#skipComments(flags)) continue;
      if (scanner.take(/^\)/)) {
        if (depth === 0) throw new SyntaxError("a ) closes nothing");
        return output;
      }
      const switched = scanner.take(/^\(\?([imsxwdu]*)(?:-([imsxwdu]*))?\)/);
      if (switched) flags = withFlags(flags, switched[1], switched[2]);
      else if (scanner.take(/^\|/)) output += "|";
      else output += this.#quantified(flags, depth);
    }
    if (depth > 0) throw new SyntaxError("a ( is never closed");
    return output;
  }

  #skipComments(flags: string): boolean {
    const comments = flags.includes("x") ? /^(?:\(\?#[^)]*\)|\s|#.*)+/ : /^\(\?#[^)]*\)/;
    return this.#scanner.take(comments) !== undefined;
  }

  #quantified(flags: string, depth: number): string {
    const quoted = this.#scanner.take(/^\\Q(.*?)(?:\\E|$)/s)?.[1];
    const literals = [...(quoted ?? "")].map((character) => this.#literal(character, flags));
    const atom = quoted === undefined ? this.#atom(flags, depth) : (literals.pop() ?? "");
    this.#skipComments(flags);
    const [, count, manner] = this.#scanner.take(/^([*+?]|\{\d+(?:,\d*)?\})([?+]?)/) ?? [];
    if (!count) return literals.join("") + atom;
    const repeated = `(?:${atom})${count}`;
    return literals.join("") + (manner === "+" ? this.#atomic(repeated) : repeated + manner);
  }

  /** A lookahead never backtracks, so matching its capture again is an atomic group. */
  #atomic(body: string): string {
    const name = `atomic${++this.#atomicGroups}`;
    return `(?:(?=(?<${name}>${body}))\\k<${name}>)`;
  }

  #foldsCase(flags: string): boolean {
    return flags.includes("i") && !this.#ignoresCase;
  }

  #literal(character: string, flags: string): string {
    if (!this.#foldsCase(flags)) return escapeCharacter(character);
    return `[${bothCases(character).map(escapeCharacter).join("")}]`;
  }

  #atom(flags: string, depth: number): string {
    const scanner = this.#scanner;
    if (scanner.take(/^\(/)) return this.#group(flags, depth + 1);
    if (scanner.take(/^(?=\[)/)) {
      return readSet(scanner, {
        foldCase: this.#foldsCase(flags),
        freeSpacing: flags.includes("x"),
      });
    }
    if (scanner.take(/^\./)) return flags.includes("s") ? "[^]" : `[^${LINE_END}]`;
    if (scanner.take(/^\^/)) return flags.includes("m") ? `(?<![^${LINE_END}])` : "^";
    if (scanner.take(/^\$/)) return flags.includes("m") ? `(?![^${LINE_END}])` : END_OF_LAST_LINE;
    const stray = scanner.take(/^[*+?]/);
    if (stray) throw new SyntaxError(`a ${stray[0]} has nothing to repeat`);

    const anchor = ANCHORS[scanner.take(/^\\([AGzZbBRX])/)?.[1] ?? ""];
    if (anchor) return anchor;
    const reference = scanner.take(/^\\(?:([1-9]\d?)|k<(\w+)>)/);
    if (reference) return this.#reference(reference[1], reference[2]);
    const escape = readClassEscape(scanner);
    return escape ? asClass(escape) : this.#literal(readCharacter(scanner), flags);
  }

  #reference(digits: string | undefined, name = ""): string {
    const number = digits ? Number(digits) : this.#names.get(name);
    if (number === undefined) throw new SyntaxError(`no group is named "${name}"`);
    // With fewer than ten groups, \10 is group 1 and then a zero.
    if (number > 9 && number > this.groups) return `\\k<$${digits?.[0]}>${digits?.[1]}`;
    return `\\k<$${number}>`;
  }

  #group(flags: string, depth: number): string {
    const scanner = this.#scanner;
    const lookaround = scanner.take(/^\?<?[=!]/);
    if (lookaround) return `(${lookaround[0]}${this.sequence(flags, depth)})`;
    if (scanner.take(/^\?>/)) return this.#atomic(this.sequence(flags, depth));
    const scoped = scanner.take(/^\?([imsxwdu]*)(?:-([imsxwdu]*))?:/);
    if (scoped) return `(?:${this.sequence(withFlags(flags, scoped[1], scoped[2]), depth)})`;

    const number = ++this.groups;
    const name = scanner.take(/^\?<(\w+)>/)?.[1];
    if (name) this.#names.set(name, number);
    return `(?<$${number}>${this.sequence(flags, depth)})`;
  }
}

/** Rewrites a regex in ICU's syntax so that JavaScript matches as ICU would. */
export function translateIcuRegex(pattern: string): Pattern {
  if (pattern.length > MAX_REGEX_LENGTH) {
    throw new TabextError("limit", `The regex is longer than ${MAX_REGEX_LENGTH} characters.`);
  }
  const ignoresCase = /^\(\?[msxw]*i[msxw]*\)/.test(pattern) && !/\(\?\w*-\w*i/.test(pattern);
  try {
    const translator = new Translator(pattern, ignoresCase);
    const { source, flags } = new RegExp(translator.sequence("", 0), ignoresCase ? "iu" : "u");
    return { source, flags, groups: translator.groups };
  } catch (error) {
    // JavaScript's own message quotes the translation, which the author never wrote.
    const cause = messageOf(error).replace(/^Invalid regular expression.*: /s, "");
    throw new TabextError("invalid", `The regex is not valid: ${cause}.`);
  }
}
