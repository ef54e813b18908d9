import { TabextError, type Field, type MacroCall, type MacroResult } from "@tabext/sdk";
import { splitParts, textOf, type Parts } from "./arguments.ts";
import { authoredText, hasSecondProperty, isSpacedLikeCode, startsWithLiteral } from "./code.ts";

const PAINT_WORD = "none|currentColor|currentcolor|inherit|transparent|black|white|red|green|blue";
const CSS_PAINT = new RegExp(
  `^(#[0-9a-fA-F]{3,8}|${PAINT_WORD})( *!important)?$|^(url|var|rgba?|hsla?)\\(|;(\\s*$|\\s*[\\w-]+:)`,
);
const CODE_EXPRESSION = /^[\d.]+$|^[\w$]+(\.[\w$]+)+$|^[\w$.]+\(.*\)$/;

function looksLikeCode(call: MacroCall): boolean {
  const text = authoredText(call).trim();
  if (call.spelling === "double" || text.includes("|")) return false;
  if (CSS_PAINT.test(text) || startsWithLiteral(call) || hasSecondProperty(call)) return true;
  return isSpacedLikeCode(call) && CODE_EXPRESSION.test(text);
}

/** Takes `name=` off the front of a setting. Only the author's own text can name one. */
function readSetting(parts: Parts): { name: string; value: Parts } {
  const [first, ...rest] = parts;
  const match = first && !first.isValue ? /^\s*(\w+)\s*(?:=|$)/.exec(first.text) : null;
  if (!first || !match) return { name: "", value: parts };
  const remainder = { text: first.text.slice(match[0].length), isValue: false };
  return { name: (match[1] ?? "").toLowerCase(), value: [remainder, ...rest] };
}

function applySetting(field: Omit<Field, "id">, setting: Parts): void {
  const { name, value } = readSetting(setting);
  if (name === "default") {
    field.default = textOf(value);
  } else if (name === "choices") {
    field.type = "choice";
    field.choices = splitParts(value, ",").map(textOf);
  } else if (name === "multiline") {
    field.type ??= "multiline";
  } else {
    throw new TabextError(
      "invalid",
      `The field "${field.label}" has the unknown setting "${textOf(setting)}". ` +
        "Use default=TEXT, choices=A,B,C or multiline.",
    );
  }
}

/** `{fill:Label|default=…|choices=a,b|multiline}` */
export function fillMacro(_: string, call: MacroCall): MacroResult {
  if (call.parts.length === 0 || looksLikeCode(call)) return undefined;
  const [label = [], ...settings] = splitParts(call.parts, "|");
  const field: Omit<Field, "id"> = { label: textOf(label) };
  if (field.label === "") {
    throw new TabextError("invalid", "A field needs a label, as in {fill:Name}.");
  }
  for (const setting of settings) applySetting(field, setting);

  if (field.choices && field.default !== undefined && !field.choices.includes(field.default)) {
    throw new TabextError(
      "invalid",
      `The default "${field.default}" of the field "${field.label}" is none of its choices.`,
    );
  }
  return { field };
}
