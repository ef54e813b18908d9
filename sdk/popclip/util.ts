import type { Lexicon } from "@tabext/sdk";
import { MODIFIER_MASKS } from "./format/keys.ts";
import { percentEncode } from "./format/url-template.ts";
import { library } from "./libraries.ts";
import { localeInfo, timeZoneInfo } from "./locale.ts";
import { htmlToRtf } from "./rich-string.ts";
import { session } from "./session.ts";
import { sleep } from "./timers.ts";

interface SpellingOptions {
  language?: string;
  limit?: number;
}

function base64Decode(encoded: string): string {
  if (!/^[\w+/\s-]*[=\s]*$/.test(encoded)) throw new Error("The text is not Base64.");
  const bytes = library("buffer").Buffer.from(encoded, "base64");
  return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
}

function rot13(text: string): string {
  return text.replace(/[a-z]/gi, (letter) =>
    String.fromCharCode(letter.charCodeAt(0) + (letter.toLowerCase() < "n" ? 13 : -13)),
  );
}

function misspellings(
  text: string,
  options?: SpellingOptions,
): ReturnType<Lexicon["misspellings"]> {
  const { lexicon } = session.tabext.actions;
  const language = options?.language ?? lexicon.languages()[0];
  return language === undefined ? [] : lexicon.misspellings(text, language);
}

function languageName(code: string): string {
  try {
    return (
      new Intl.DisplayNames(undefined, { type: "language" }).of(code.replace("_", "-")) ?? code
    );
  } catch {
    return code;
  }
}

/** The `util` global. */
export const util = {
  base64Encode(text: string, options?: { urlSafe?: boolean; trimmed?: boolean }): string {
    const standard = library("buffer").Buffer.from(text).toString("base64");
    const encoded = options?.urlSafe
      ? standard.replaceAll("+", "-").replaceAll("/", "_")
      : standard;
    return options?.trimmed ? encoded.replaceAll("=", "") : encoded;
  },
  base64Decode,
  buildQuery: (parameters: object) =>
    Object.entries(parameters)
      .filter(([, value]) => value !== undefined)
      .map((pair) => pair.map((each) => percentEncode(String(each))).join("="))
      .join("&"),
  parseQuery: (query: string) => Object.fromEntries(new URLSearchParams(query)),
  clarify: (obscured: string): unknown => JSON.parse(base64Decode(rot13(obscured))),

  getRandomValues: (array: Uint8Array<ArrayBuffer>) => crypto.getRandomValues(array),
  randomUniform(max: number): number {
    const [high = 0, low = 0] = crypto.getRandomValues(new Uint32Array(2));
    return (high * 2 ** 21 + (low >>> 11)) % (Math.floor(max) + 1);
  },
  randomUuid: () => crypto.randomUUID(),
  hmac: (data: Uint8Array, key: Uint8Array, algorithm: string) =>
    library("@tabext/hmac").hmac(data, key, algorithm),

  get localeInfo() {
    return localeInfo();
  },
  get timeZoneInfo() {
    return timeZoneInfo();
  },
  localize: (text: string) => text,
  sleep,
  htmlToRtf,

  hasDictionaryDefinition: (term: string) =>
    session.tabext.actions.lexicon.define(term) !== undefined,
  getDictionaryDefinition: (term: string) => session.tabext.actions.lexicon.define(term),
  getSpellingLanguages: () =>
    session.tabext.actions.lexicon.languages().map((code) => ({ code, name: languageName(code) })),
  getPreferredSpellingLanguages: () => session.tabext.actions.lexicon.languages().slice(0, 1),
  checkSpelling: (text: string, options?: SpellingOptions) =>
    misspellings(text, options).length === 0,
  getSpellingGuesses(text: string, options?: SpellingOptions): string[] {
    const whole = misspellings(text, options).find(({ word }) => word === text.trim());
    return whole?.guesses.slice(0, options?.limit) ?? [];
  },

  constant: {
    MODIFIER_SHIFT: MODIFIER_MASKS.shift,
    MODIFIER_CONTROL: MODIFIER_MASKS.control,
    MODIFIER_OPTION: MODIFIER_MASKS.option,
    MODIFIER_COMMAND: MODIFIER_MASKS.command,
    KEY_RETURN: 0x24,
    KEY_TAB: 0x30,
    KEY_SPACE: 0x31,
    KEY_DELETE: 0x33,
    KEY_ESCAPE: 0x35,
    KEY_LEFTARROW: 0x7b,
    KEY_RIGHTARROW: 0x7c,
    KEY_DOWNARROW: 0x7d,
    KEY_UPARROW: 0x7e,
  },
};
