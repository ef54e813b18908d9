import { defineExtension, type MacroCall, messageOf, TabextError } from "@tabext/sdk";
import { camelCase, constantCase, kebabCase, pascalCase, snakeCase } from "case-anything";
import { format } from "jsonc-parser";

const MAX_HEX_DIGITS = 1024;

function toBase64(text: string): string {
  const bytes = new TextEncoder().encode(text);
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

function fromBase64(encoded: string): string {
  const binary = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
}

function randomHex(argument: string): string {
  const digits = Number(argument);
  if (!Number.isInteger(digits) || digits < 1 || digits > MAX_HEX_DIGITS) {
    throw new Error(`Give a number of digits from 1 to ${MAX_HEX_DIGITS}.`);
  }
  const bytes = crypto.getRandomValues(new Uint8Array(digits));
  return Array.from(bytes, (byte) => (byte % 16).toString(16)).join("");
}

/** Changes only white space, since parsing and printing would round long numbers. */
function indentJson(text: string): string {
  JSON.parse(text);
  let indented = "";
  let position = 0;
  // The library's `applyEdits` copies the whole text for each edit.
  for (const edit of format(text, undefined, { insertSpaces: true, tabSize: 2, eol: "\n" })) {
    indented += text.slice(position, edit.offset) + edit.content;
    position = edit.offset + edit.length;
  }
  return (indented + text.slice(position)).trim();
}

const CONVERSIONS: Record<string, (text: string) => string> = {
  base64: toBase64,
  unbase64: fromBase64,
  urlencode: encodeURIComponent,
  urldecode: decodeURIComponent,
  jsonstring: (text) => JSON.stringify(text),
  jsonpretty: indentJson,
  camelcase: camelCase,
  pascalcase: pascalCase,
  snakecase: snakeCase,
  kebabcase: kebabCase,
  constantcase: constantCase,
  randomhex: randomHex,
};

/** The text to convert. There is none in code such as `{base64}` or `{base64: true}`. */
function textOf(argument: string, { parts: [first], spelling }: MacroCall): string | undefined {
  if (!first) return undefined;
  if (first.isValue || !first.text.startsWith(" ")) return argument;
  if (spelling === "single") return undefined;
  // The author's spaces after the colon are layout. Those that a value starts with are its own.
  return argument.slice(first.text.length - first.text.trimStart().length);
}

export default defineExtension(({ macros }) => {
  for (const [name, convert] of Object.entries(CONVERSIONS)) {
    macros.register(name, (argument, call) => {
      const text = textOf(argument, call);
      if (text === undefined) return undefined;
      try {
        return convert(text);
      } catch (error) {
        throw new TabextError("invalid", `{${name}} cannot use its text: ${messageOf(error)}`);
      }
    });
  }
});
