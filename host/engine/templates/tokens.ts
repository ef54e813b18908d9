export interface Occurrence {
  /** Plain text from the search's start, with an escaped trigger already resolved. */
  before: string;
  /** What follows the trigger up to the next space. An escaped trigger has none. */
  token: string | undefined;
  /** Where the token starts, or the text goes on. */
  position: number;
}

const LONGEST_TOKEN = 2000;
const LONGEST_KEY = 200;
/** What may follow a key in a sentence. `;;i++` and `;;notes.txt` have no key in them. */
const CLOSING_PUNCTUATION = /[,;:!?)\]}>"'’”»…]|\.(?![\p{L}\p{N}])/gu;

/** The next trigger in a text. `\;;` and `;;;;` each stand for a plain `;;`. */
export function findTrigger(text: string, from: number, trigger: string): Occurrence | undefined {
  const at = text.indexOf(trigger, from);
  if (at < 0) return undefined;
  const after = at + trigger.length;
  if (at > from && text[at - 1] === "\\") {
    return { before: text.slice(from, at - 1) + trigger, token: undefined, position: after };
  }
  if (text.startsWith(trigger, after)) {
    return { before: text.slice(from, after), token: undefined, position: after + trigger.length };
  }
  const [token = ""] = /^\S*/.exec(text.slice(after, after + LONGEST_TOKEN)) ?? [];
  return { before: text.slice(from, at), token, position: after };
}

/** The starts of a token that could be a key, longest first: `sig).`, `sig)` and `sig`. */
export function keysIn(token: string, trigger: string): string[] {
  const head = token.slice(0, LONGEST_KEY);
  const ends = Array.from(head.matchAll(CLOSING_PUNCTUATION), ({ index }) => index);
  const sorted = [token.length, head.indexOf(trigger), ...ends].sort((one, other) => other - one);
  return [...new Set(sorted)].filter((end) => end > 0).map((end) => token.slice(0, end));
}
