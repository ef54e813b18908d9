import { strftime } from "../template/dates.ts";
import { CLIPBOARD, CURSOR, fill, include, keyPress } from "../template/macros.ts";
import { type Piece, translate, Untranslatable } from "../template/pieces.ts";

const DATE_CODE = "%(?:1[mdHIMS]|[YymBbdeAaHIMSp])";
const MACRO = new RegExp(
  [
    "%(?<simple>%|\\||clipboard)",
    "%(?<name>snippet|key|fill(?:text|area|popup|part|partend)?)(?::(?<argument>[^%]*))?%",
    "%@(?<amount>[+-]\\d{1,9})(?<unit>[YMDhms])",
    `(?<dates>${DATE_CODE}(?:[-/:., ]+${DATE_CODE})*)`,
  ].join("|"),
  "g",
);

/** No spreadsheet holds these by chance, as it may hold `%d` or `%%`. */
export const UNMISTAKABLE_MACRO = /%(?:clipboard|\||(?:snippet|key|fill[a-z]*):[^%]+%|@[+-]\d)/;

const SIMPLE: Record<string, Piece> = { "%": "%", "|": CURSOR, clipboard: CLIPBOARD };
const UNITS: Record<string, string> = { Y: "y", D: "d" };

function fillIn(type: string, argument: string, unnamedLabel: string): Piece {
  const settings = argument.split(":").filter((each) => !/^(?:width|height)=/.test(each));
  const label = settings.find((each) => each.startsWith("name="))?.slice(5) || unnamedLabel;
  const values = settings.filter((each) => !each.startsWith("name="));
  const defaultIndex = values.findIndex((each) => each.startsWith("default="));
  if (type === "fillpopup") {
    const choices = values.map((each) => each.replace(/^default=/, ""));
    return fill({ label, choices, default: choices[defaultIndex] });
  }
  const preset = defaultIndex < 0 ? "" : values.slice(defaultIndex).join(":").slice(8);
  return fill({ label, default: preset, multiline: type === "fillarea" });
}

/** `%e2` in an address is an encoded byte, not the day of the month. */
function isEncodedByte({ input, index }: RegExpExecArray): boolean {
  const before = input.slice(Math.max(0, index - 2000), index);
  const word = before.split(/\s/).at(-1) ?? "";
  return /^%[\da-f]{2}/i.test(input.slice(index, index + 3)) && word.includes("://");
}

export function textExpanderPieces(text: string): Piece[] {
  let offsets = "";
  let fieldCount = 0;
  return translate(text, MACRO, (match) => {
    const { simple, name, argument = "", amount, unit = "", dates } = match.groups ?? {};
    if (simple) return SIMPLE[simple];
    if (dates)
      return isEncodedByte(match) ? undefined : strftime(dates.replaceAll("%1", "%-"), offsets);
    if (amount) {
      offsets = `${offsets} ${amount}${UNITS[unit] ?? unit}`.trim();
      return "";
    }
    if (name === "snippet") return include(argument);
    if (name === "key") return keyPress(argument);
    if (name?.startsWith("fillpart")) {
      throw new Untranslatable("It has an optional section (%fillpart%), which has no equal here.");
    }
    const unnamedLabel = `Field ${++fieldCount}`;
    if (name === "fill") return fill({ label: argument || unnamedLabel });
    return fillIn(name ?? "", argument, unnamedLabel);
  });
}
