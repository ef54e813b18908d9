import * as v from "valibot";
import { type Draft, type Findings, nameOf } from "../findings.ts";
import { fileNameOf, folderOf, stemOf } from "../reading/file.ts";
import { type Platform, runProgram, runScript } from "../template/commands.ts";
import { strftime } from "../template/dates.ts";
import { CURSOR, keyPress } from "../template/macros.ts";
import { type Piece, translate, Untranslatable, warning } from "../template/pieces.ts";

const MODES = { abbreviation: 1, hotkey: 3 };

export const AutoKeyFile = v.looseObject({ type: v.picklist(["phrase", "script", "folder"]) });

const Flag = v.nullish(v.boolean(), false);
const Phrase = v.object({
  description: v.nullish(v.string(), ""),
  modes: v.nullish(v.array(v.number()), []),
  omitTrigger: Flag,
  matchCase: Flag,
  prompt: Flag,
  filter: v.nullish(v.object({ regex: v.nullish(v.string()) })),
  abbreviation: v.nullish(
    v.object({
      abbreviations: v.nullish(v.array(v.string()), []),
      abbreviation: v.nullish(v.string(), ""),
      backspace: v.nullish(v.boolean(), true),
      ignoreCase: Flag,
      immediate: Flag,
    }),
    {},
  ),
});

const TAG =
  /\\(?<escaped>[<>])|(?<modifiers>(?:<(?:ctrl|alt|shift)>\+){1,3})(?:<(?<modified>\w+)>|(?<character>[^\s<]))|<(?<name>\w+)(?<settings> (?:\\.|[^<>\\])*)?>/g;

/** The value of `name=…`, quoted as in a shell. */
function setting(settings: string, name: string): string | undefined {
  const value = new RegExp(`\\s${name}=((?:"[^"]*"|'[^']*'|\\\\.|[^\\s"'\\\\])*)`).exec(
    settings,
  )?.[1];
  return value
    ?.replace(/\\([<>])/g, "$1")
    .replace(
      /"([^"]*)"|'([^']*)'|\\(.)/g,
      (_, double, single, escaped) => double ?? single ?? escaped,
    );
}

function tagPieces(
  name: string,
  settings: string,
  platform: Platform,
): Piece | Piece[] | undefined {
  if (settings === "") return name === "cursor" ? CURSOR : keyPress(name);
  const value = setting(settings, { date: "format", system: "command" }[name] ?? "name");
  if (value === undefined) return undefined;
  if (name === "date") return strftime(value);
  if (name === "system") return runScript("sh", "-c", value, platform);
  if (name === "file")
    return runProgram({ words: [["cat"], ["--"], [value]], shown: `cat ${value}` }, platform);
  if (name === "script") throw new Untranslatable(`It runs the AutoKey script “${value}”.`);
  return undefined;
}

function autoKeyPieces(text: string, platform: Platform): Piece[] {
  return translate(text, TAG, ({ groups = {} }) => {
    const { escaped, modifiers, modified, character, name, settings = "" } = groups;
    if (modifiers) return keyPress(modified ?? character ?? "", modifiers.match(/\w+/g) ?? []);
    return name === undefined ? escaped : tagPieces(name, settings, platform);
  });
}

function phraseDraft(settings: unknown, text: string, platform: Platform): Draft {
  const phrase = v.parse(Phrase, settings);
  const { abbreviations, abbreviation, backspace, ignoreCase, immediate } = phrase.abbreviation;
  const names = [...abbreviations, abbreviation];
  const differences = [
    phrase.modes.includes(MODES.hotkey) && "Its hotkey is not carried over.",
    phrase.filter?.regex && `It now works in every window, not only in “${phrase.filter.regex}”.`,
    phrase.prompt && "It no longer asks before it expands.",
    phrase.omitTrigger && !immediate && "The character that ends its abbreviation now stays.",
    !backspace && "Its abbreviation is now erased.",
    ignoreCase && !phrase.matchCase && "It now follows the letter case that is typed.",
  ];
  return {
    [phrase.modes.includes(MODES.abbreviation) ? "abbreviations" : "keys"]: names,
    body: [
      ...autoKeyPieces(text, platform),
      ...differences.flatMap((each) => (each ? warning(each) : [])),
    ],
    fields: { label: phrase.description, word_boundary: !immediate, follow_case: ignoreCase },
  };
}

/** Where the text of the phrase with these settings is. Before 0.96 the settings were hidden. */
export function phraseTextPath(settingsPath: string): string {
  return `${folderOf(settingsPath)}/${stemOf(settingsPath).replace(/^\./, "")}.txt`;
}

export function readAutoKey(
  path: string,
  settings: v.InferOutput<typeof AutoKeyFile>,
  text: string | undefined,
  findings: Findings,
): void {
  if (settings.type === "folder") return;
  findings.add(nameOf(settings, ["description"], stemOf(path)), fileNameOf(folderOf(path)), () => {
    if (settings.type === "script") {
      throw new Untranslatable("It is a Python script for AutoKey's own engine.");
    }
    if (text === undefined)
      throw new Untranslatable(`Its text, ${phraseTextPath(path)}, is missing.`);
    return phraseDraft(settings, text, findings.platform);
  });
}
