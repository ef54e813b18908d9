import type { RichText } from "@tabext/sdk";

/** Past this, a paste is quicker than a key for each character. */
const MAX_TYPED_LENGTH = 64;

/** Enter would send a chat message, and Tab would leave the field. */
const ACTS_AS_A_COMMAND = /[\p{Cc}\u2028\u2029]/u;

/** Whether keys can give this content exactly, if the layout has them. Else it is pasted. */
export function suitsTyping({ text, html, rtf }: RichText): boolean {
  const isPlain = html === undefined && rtf === undefined;
  return isPlain && text.length <= MAX_TYPED_LENGTH && !ACTS_AS_A_COMMAND.test(text);
}

/**
 * A field that autocompletes has its suggestion selected, and would spend our first Backspace on
 * that. Typing over it first makes the count right either way. A digit is on every layout, suits
 * any field, and opens no bracket.
 */
export const OVER_THE_SUGGESTION = "7";
