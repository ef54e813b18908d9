import { type Code, macro, type Piece, translate, Untranslatable } from "./pieces.ts";

/** Unicode patterns for the codes of strftime. A `-` asks for no padding. */
const PATTERNS: Record<string, string> = {
  Y: "yyyy",
  y: "yy",
  G: "YYYY",
  m: "MM",
  "-m": "M",
  B: "MMMM",
  b: "MMM",
  h: "MMM",
  d: "dd",
  "-d": "d",
  e: "d",
  j: "DDD",
  "-j": "D",
  A: "EEEE",
  a: "EEE",
  H: "HH",
  "-H": "H",
  k: "H",
  I: "hh",
  "-I": "h",
  l: "h",
  M: "mm",
  "-M": "m",
  S: "ss",
  "-S": "s",
  "3f": "SSS",
  ".3f": ".SSS",
  p: "a",
  s: "t",
  z: "xx",
  ":z": "xxx",
  Z: "z",
  F: "yyyy-MM-dd",
  D: "MM/dd/yy",
  x: "MM/dd/yy",
  v: "d-MMM-yyyy",
  T: "HH:mm:ss",
  X: "HH:mm:ss",
  R: "HH:mm",
  r: "hh:mm:ss a",
  c: "EEE MMM d HH:mm:ss yyyy",
  "+": "yyyy-MM-dd'T'HH:mm:ss.SSSxxx",
};

const LITERALS: Record<string, string> = { "%": "%", n: "\n", t: "\t" };

const CODE = /%([-_0]?(?:[:.]?\d?[A-Za-z]|[%+]))/g;
/** Codes with only punctuation between them read better as one macro. Unix time stands alone. */
const RUN = new RegExp(`%s|${CODE.source}(?:[-/:., ]+(?!%[%nts])${CODE.source})*`, "g");

/** `offsets` are as the macro takes them, such as `+1M -2d`. */
export function date(pattern: string, offsets = ""): Code {
  return macro("date", `${offsets} ${pattern}`.trim());
}

function patternOf(code: string): string {
  const pattern = PATTERNS[code] ?? PATTERNS[code.replace(/^[-_0]/, "")];
  if (pattern === undefined) throw new Untranslatable(`The date code %${code} has no equal here.`);
  return pattern;
}

export function strftime(format: string, offsets = ""): Piece[] {
  return translate(format, new RegExp(`%([%nt])|${RUN.source}`, "g"), ([run, literal]) => {
    if (literal) return LITERALS[literal];
    return date(
      run.replace(CODE, (_, code: string) => patternOf(code)),
      offsets,
    );
  });
}
