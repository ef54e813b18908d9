import type { ShellWord } from "@tabext/sdk";

/** How a program that runs code reads its arguments. Options are given by their letters. */
interface Interpreter {
  name: RegExp;
  /** Options whose argument is code, or names it. */
  code: string;
  /** Options whose argument is data. */
  data: string;
  /** Options after whose argument all belongs to the script. */
  last?: string;
}

export const SHELL = /^(?:(?:ba|da|z|k|mk|a)?sh|source|\.)$/;

const INTERPRETERS: readonly Interpreter[] = [
  // A shell's -c takes no argument of its own: it makes the first operand the code.
  { name: SHELL, code: "", data: "oO" },
  { name: /^(?:fish|t?csh|nu)$/, code: "c", data: "" },
  { name: /^(?:python|pypy)[\d.]*$/, code: "cm", data: "WX", last: "cm" },
  { name: /^(?:node|nodejs|bun|tsx)$/, code: "e", data: "r" },
  { name: /^perl[\d.]*$/, code: "eE", data: "IMmF" },
  { name: /^ruby[\d.]*$/, code: "e", data: "IrCEF" },
  { name: /^php[\d.]*$/, code: "rfBRE", data: "cd" },
  { name: /^(?:lua[\d.]*|luajit|Rscript|julia|osascript|swift|tclsh)$/, code: "e", data: "ls" },
  { name: /^[gmn]?awk$/, code: "ef", data: "Fv" },
  { name: /^g?sed$/, code: "ef", data: "l" },
];

const LONG_CODE_OPTION = /^--(?:eval|print|expression|source|command|file)(=|$)/;

/** Where an interpreter finds what it runs. */
export interface Program {
  /** The words that hold code, name it, or say how to run it. */
  words: ShellWord[];
  /** The first operand, where no option has given the code. */
  operand: ShellWord | undefined;
  readsInput: boolean;
}

interface Option {
  kind: "code" | "data" | "flag";
  takesNextWord: boolean;
  isLast: boolean;
}

function readOption(text: string, { code, data, last = "" }: Interpreter): Option {
  const long = LONG_CODE_OPTION.exec(text);
  if (long) return { kind: "code", takesNextWord: long[1] === "", isLast: false };
  // In a run such as -lne, the first letter that takes an argument gets the rest as that.
  const letters = /^-(\w*)/.exec(text)?.[1] ?? "";
  const letter = [...letters].find((each) => (code + data).includes(each));
  if (!letter) return { kind: "flag", takesNextWord: false, isLast: text === "--" };
  return {
    kind: code.includes(letter) ? "code" : "data",
    takesNextWord: text.indexOf(letter) === text.length - 1,
    isLast: last.includes(letter),
  };
}

/** `undefined` when the name is that of no known interpreter. */
export function programOf(name: string, args: readonly ShellWord[]): Program | undefined {
  const interpreter = INTERPRETERS.find((each) => each.name.test(name));
  if (!interpreter) return undefined;
  // An empty word is never the code. macOS's `sed -i ''` has one before it.
  const rest = args.filter(({ text }) => text !== "");
  const words: ShellWord[] = [];
  let hasCode = false;
  let isToldToRead = false;
  while (rest[0] && /^-./.test(rest[0].text)) {
    const { text } = rest[0];
    const { kind, takesNextWord, isLast } = readOption(text, interpreter);
    const taken = rest.splice(0, takesNextWord ? 2 : 1);
    if (kind !== "data") words.push(...taken);
    hasCode ||= kind === "code" || text === "--version";
    isToldToRead ||= SHELL.test(name) && /^-[a-z]*s/.test(text);
    if (isLast) break;
  }
  if (hasCode) return { words, operand: undefined, readsInput: false };
  const [operand] = rest;
  if (!operand || isToldToRead || ["-", "/dev/stdin"].includes(operand.text)) {
    return { words, operand: undefined, readsInput: true };
  }
  return { words: [...words, operand], operand, readsInput: false };
}
