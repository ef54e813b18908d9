import { decodeText } from "../../api/decode.ts";

/** The HTML elements that have a switch in RTF. */
export const RTF_STYLES: Record<string, string> = { b: "b", i: "i", u: "ul", s: "strike" };

const HIDDEN_GROUPS = [
  "*",
  "fonttbl",
  "colortbl",
  "stylesheet",
  "info",
  "pict",
  "header",
  "footer",
];
// prettier-ignore
const CHARACTER_WORDS = new Map(Object.entries({
  par: "\n", line: "\n", "\n": "\n", tab: "\t", "~": "\u00a0", emdash: "—", endash: "–",
  bullet: "•", lquote: "‘", rquote: "’", ldblquote: "“", rdblquote: "”", "\\": "\\", "{": "{", "}": "}",
}));
const TOKEN = /\\'([\da-f]{2})|\\([a-z]+)(-?\d+)? ?|\\([^])|([{}])|[\r\n]+|([^\\{}\r\n]+)/gi;

export function textToHtml(text: string): string {
  const escaped = text.replace(/[&<>]/g, (sign) => `&${{ "&": "amp", "<": "lt" }[sign] ?? "gt"};`);
  return escaped.replace(/\r?\n/g, "<br>");
}

export function escapeRtf(text: string): string {
  return text
    .replace(/[\\{}]/g, "\\$&")
    .replace(/\r?\n/g, "\\par\n")
    .replace(/[\x80-\uffff]/g, (unit) => `\\u${(unit.charCodeAt(0) << 16) >> 16}?`);
}

export function rtfDocument(body: string): string {
  return `{\\rtf1\\ansi\\deff0{\\fonttbl{\\f0\\fswiss Helvetica;}{\\f1\\fmodern Courier;}}\n${body}}`;
}

interface GroupState {
  hidden: boolean;
  tags: readonly string[];
  /** How many characters stand in for each `\u` one, for readers that know no Unicode. */
  standIns: number;
}

function applyWord(state: GroupState, word: string, number: string | undefined): GroupState {
  if (HIDDEN_GROUPS.includes(word)) return { ...state, hidden: true };
  if (word === "uc") return { ...state, standIns: Number(number) };
  if (word === "plain") return { ...state, tags: [] };
  const tag = Object.keys(RTF_STYLES).find((each) => RTF_STYLES[each] === word.replace("none", ""));
  if (!tag) return state;
  const others = state.tags.filter((each) => each !== tag);
  return { ...state, tags: number === "0" || word === "ulnone" ? others : [...others, tag] };
}

/** Keeps the text, line breaks, bold, italics, underlining and striking. */
export function rtfToHtml(rtf: string): string {
  const outer: GroupState[] = [];
  const runs: { tags: readonly string[]; text: string }[] = [];
  let state: GroupState = { hidden: false, tags: [], standIns: 1 };
  let toSkip = 0;

  function write(written: string): void {
    const text = written.slice(toSkip);
    toSkip = Math.max(0, toSkip - written.length);
    if (state.hidden || !text) return;
    const last = runs.at(-1);
    if (last?.tags === state.tags) last.text += text;
    else runs.push({ tags: state.tags, text });
  }

  for (const [, hex, letters, number, symbol, brace, text] of rtf.matchAll(TOKEN)) {
    const word = letters ?? symbol;
    if (brace === "{") outer.push(state);
    else if (brace === "}") state = outer.pop() ?? state;
    else if (hex) write(decodeText(Uint8Array.of(parseInt(hex, 16))));
    else if (word === undefined) write(text ?? "");
    else if (word === "u") {
      write(String.fromCharCode(Number(number) & 0xffff));
      toSkip = state.standIns;
    } else if (CHARACTER_WORDS.has(word)) write(CHARACTER_WORDS.get(word) ?? "");
    else state = applyWord(state, word, number);
  }
  const wrap = (html: string, tag: string): string => `<${tag}>${html}</${tag}>`;
  return runs.map(({ tags, text }) => tags.reduce(wrap, textToHtml(text))).join("");
}
