import { TabextError } from "@tabext/sdk";

export type Spelling = "single" | "double";

/** A pair of braces that names something known. */
export interface Tag {
  type: "tag";
  name: string;
  spelling: Spelling;
  /** `undefined` when there is no colon. */
  argument: Syntax[] | undefined;
  written: string;
}

export type Syntax = { type: "text"; text: string } | Tag;

export interface Vocabulary {
  isMacro(name: string): boolean;
  /** Names that take no argument, in double braces only: item keys and regex groups. */
  isReference(name: string): boolean;
}

const DEEPEST_NESTING = 32;
const LONGEST_NAME = 200;

/** The position of each opening brace's partner. One pass, so that parsing stays linear. */
function pairBraces(template: string): Map<number, number> {
  const pairs = new Map<number, number>();
  const open: number[] = [];
  for (const { 0: brace, index } of template.matchAll(/[{}]/g)) {
    const partner = brace === "}" ? open.pop() : void open.push(index);
    if (partner !== undefined) pairs.set(partner, index);
  }
  return pairs;
}

interface Found {
  name: string;
  spelling: Spelling;
  argumentRange: [start: number, end: number] | undefined;
  end: number;
}

class Parser {
  readonly #template: string;
  readonly #vocabulary: Vocabulary;
  readonly #pairs: Map<number, number>;

  constructor(template: string, vocabulary: Vocabulary) {
    this.#template = template;
    this.#vocabulary = vocabulary;
    this.#pairs = pairBraces(template);
  }

  parse(start: number, end: number, depth: number): Syntax[] {
    if (depth > DEEPEST_NESTING) {
      throw new TabextError("limit", `Macros are nested more than ${DEEPEST_NESTING} deep.`);
    }
    const nodes: Syntax[] = [];
    const addText = (text: string): void => void (text && nodes.push({ type: "text", text }));
    let textStart = start;

    for (let index = start; index < end; index++) {
      const found = this.#template[index] === "{" ? this.#tagAt(index) : undefined;
      if (found === undefined) continue;
      const { name, spelling, argumentRange } = found;
      const written = this.#template.slice(index, found.end);

      // Only here are backslashes special: a pair is one backslash, and an odd one escapes.
      let backslashes = 0;
      while (index - backslashes > textStart && this.#template[index - backslashes - 1] === "\\") {
        backslashes++;
      }
      addText(this.#template.slice(textStart, index - Math.ceil(backslashes / 2)));
      if (backslashes % 2 === 1) {
        addText(written);
      } else {
        const argument = argumentRange && this.parse(...argumentRange, depth + 1);
        nodes.push({ type: "tag", name, spelling, argument, written });
      }
      textStart = found.end;
      index = found.end - 1;
    }
    addText(this.#template.slice(textStart, end));
    return nodes;
  }

  #tagAt(open: number): Found | undefined {
    const close = this.#pairs.get(open);
    if (close === undefined) return undefined;
    const isDouble = this.#pairs.get(open + 1) === close - 1;
    const [start, end] = isDouble ? [open + 2, close - 1] : [open + 1, close];
    const tag = { spelling: isDouble ? "double" : "single", end: close + 1 } as const;

    const head = this.#template.slice(start, Math.min(end, start + LONGEST_NAME + 1));
    const colon = head.indexOf(":");
    const name = colon < 0 ? head : head.slice(0, colon);
    if (name.length > LONGEST_NAME) return undefined;
    if (this.#vocabulary.isMacro(name)) {
      return { ...tag, name, argumentRange: colon < 0 ? undefined : [start + colon + 1, end] };
    }
    const isReference =
      isDouble && head.length === end - start && this.#vocabulary.isReference(head);
    return isReference ? { ...tag, name: head, argumentRange: undefined } : undefined;
  }
}

/** Reads both spellings of a macro. Whatever the vocabulary does not know is text. */
export function parseTemplate(template: string, vocabulary: Vocabulary): Syntax[] {
  return new Parser(template, vocabulary).parse(0, template.length, 0);
}
