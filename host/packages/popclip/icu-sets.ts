/** The parts of ICU's regex syntax that match one character: literals, escapes and sets. */

export const LINE_END = "\\n-\\r\\x85\\u2028\\u2029";
export const WORD = "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\u200c\\u200d";

const CLASS_ESCAPES: Record<string, string> = {
  d: "\\p{Nd}",
  h: "\\t\\p{Zs}",
  s: "\\p{White_Space}",
  v: LINE_END,
  w: WORD,
};
const CONTROL_ESCAPES: Record<string, string> = {
  a: "\x07",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
};
const POSIX_CLASSES: Record<string, string> = {
  alnum: "\\p{Alphabetic}\\p{Nd}",
  blank: "\\t\\p{Zs}",
  cntrl: "\\p{Cc}",
  digit: "\\p{Nd}",
  graph: "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}",
  print: "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Zs}",
  punct: "\\p{P}",
  word: WORD,
  xdigit: "\\p{Nd}\\p{Hex_Digit}",
};

/** A pattern, read from left to right. */
export class Scanner {
  #rest: string;

  constructor(pattern: string) {
    this.#rest = pattern;
  }

  get done(): boolean {
    return this.#rest === "";
  }

  /** `token` must be anchored with `^`. */
  take(token: RegExp): RegExpExecArray | undefined {
    const match = token.exec(this.#rest) ?? undefined;
    if (match) this.#rest = this.#rest.slice(match[0].length);
    return match;
  }
}

/** Characters, as what stands between the brackets of a JavaScript class. */
interface Members {
  members: string;
  negated: boolean;
}

export function escapeCharacter(character: string): string {
  return /\w/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

export function bothCases(character: string): string[] {
  const forms = new Set([character, character.toLowerCase(), character.toUpperCase()]);
  return [...forms].filter((form) => [...form].length === 1);
}

export function asClass({ members, negated }: Members): string {
  return `[${negated ? "^" : ""}${members}]`;
}

function isProperty(name: string): boolean {
  try {
    return new RegExp(`\\p{${name}}`, "u").unicode;
  } catch {
    return false;
  }
}

/** ICU takes a name in any case, and a script's without `Script=`. */
function propertyMembers(written: string): string {
  const name = written.trim().replace(/^(Is|In)(?=[A-Z])/, "");
  const posix = POSIX_CLASSES[name.toLowerCase()];
  if (posix) return posix;
  const capitalized = name
    .toLowerCase()
    .replace(/[ -]/g, "_")
    .replace(/(?<=^|[_=])./g, (letter) => letter.toUpperCase());
  const spellings = [name, capitalized].flatMap((each) => [each, `Script=${each}`]);
  const known = spellings.find(isProperty);
  if (!known) throw new SyntaxError(`the property "${written}" is not known`);
  return `\\p{${known}}`;
}

/** Reads `\w`, `\p{L}` and their like. */
export function readClassEscape(scanner: Scanner): Members | undefined {
  const letter = scanner.take(/^\\([dhsvw])/i)?.[1];
  if (letter) {
    const lower = letter.toLowerCase();
    return { members: CLASS_ESCAPES[lower] ?? "", negated: letter !== lower };
  }
  const property = scanner.take(/^\\(p)(?:\{([^}]*)\}|(\w))/i);
  if (!property) return undefined;
  const members = propertyMembers(property[2] ?? property[3] ?? "");
  return { members, negated: property[1] === "P" };
}

/** Reads one character, plain or escaped. */
export function readCharacter(scanner: Scanner): string {
  const pair = scanner.take(/^\\u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/);
  if (pair) return String.fromCharCode(...pair.slice(1).map((unit) => parseInt(unit, 16)));
  const hex = scanner.take(
    /^\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|x\{[\da-fA-F]+\}|x[\da-fA-F]{1,2})/,
  );
  if (hex) return String.fromCodePoint(parseInt(hex[0].slice(2).replace("{", ""), 16));
  const octal = scanner.take(/^\\0([0-7]{1,3})/);
  if (octal) return String.fromCharCode(parseInt(octal[1] ?? "", 8));
  const control = scanner.take(/^\\c(.)/s);
  if (control) return String.fromCharCode((control[1] ?? "").charCodeAt(0) & 0x1f);
  if (scanner.take(/^\\N\{/)) throw new SyntaxError("characters by name (\\N) are not supported");

  const [, backslash, character] = scanner.take(/^(?:(\\)|(?!\\))(.)/su) ?? [];
  if (character === undefined) throw new SyntaxError("it ends too early");
  return backslash ? (CONTROL_ESCAPES[character] ?? character) : character;
}

function readRange(scanner: Scanner, foldCase: boolean): string {
  const first = readCharacter(scanner);
  const isRange = scanner.take(/^-(?![-[\]]|\\[dhsvwp])/i);
  const last = isRange ? readCharacter(scanner) : first;
  const forms = [[first, last]];
  if (foldCase) {
    forms.push(
      [first.toLowerCase(), last.toLowerCase()],
      [first.toUpperCase(), last.toUpperCase()],
    );
  }
  return forms
    .filter(
      ([from = "", to = ""], index) => index === 0 || ([...(from + to)].length === 2 && from <= to),
    )
    .map((ends) => [...new Set(ends)].map(escapeCharacter).join("-"))
    .join("");
}

interface SetMode {
  foldCase: boolean;
  freeSpacing: boolean;
}

function readPosixClass(scanner: Scanner): Members | undefined {
  const match = scanner.take(/^\[:(\^?)([\w =]+):\]/);
  return match && { members: propertyMembers(match[2] ?? ""), negated: match[1] === "^" };
}

/** Reads up to the set's next operator or its end. */
function readUnion(scanner: Scanner, mode: SetMode): { members: string; others: string[] } {
  let members = scanner.take(/^\]/) ? "\\]" : "";
  const others: string[] = [];
  const operator = (): RegExp =>
    members || others.length > 0 ? /^(?=\]|&&|--[^\]])|^(?=[-&]\[)/ : /^(?=\])/;
  while (!scanner.take(operator())) {
    if (scanner.done) throw new SyntaxError("a [ is never closed");
    if (mode.freeSpacing && scanner.take(/^\s+/)) continue;
    const escape = readPosixClass(scanner) ?? readClassEscape(scanner);
    if (escape?.negated) others.push(asClass(escape));
    else if (escape) members += escape.members;
    else if (scanner.take(/^(?=\[)/)) others.push(readSet(scanner, mode));
    else members += readRange(scanner, mode.foldCase);
  }
  return { members, others };
}

/** Reads from `[` to `]`. JavaScript's classes do not nest, so set operations become lookaheads. */
export function readSet(scanner: Scanner, mode: SetMode): string {
  const posix = readPosixClass(scanner);
  if (posix) return asClass(posix);
  const negated = scanner.take(/^\[(\^?)/)?.[1] === "^";
  const first = readUnion(scanner, mode);
  if (first.others.length === 0 && scanner.take(/^\]/)) return asClass({ ...first, negated });

  // The lookahead keeps overlapping alternatives from multiplying the ways to backtrack.
  const anyOf = ({ members, others }: typeof first): string =>
    `(?=${[`[${members}]`, ...others].join("|")})`;
  let condition = anyOf(first);
  while (!scanner.take(/^\]/)) {
    const isDifference = scanner.take(/^(&&?|--?)/)?.[0].startsWith("-");
    const operand = anyOf(readUnion(scanner, mode));
    condition += isDifference ? `(?!${operand})` : operand;
  }
  return `(?:${negated ? `(?!${condition})` : condition}[^])`;
}
