import { normalizeLineEnds } from "@tabext/sdk";
import * as v from "valibot";
import { type Findings, nameOf } from "../findings.ts";
import { stemOf } from "../reading/file.ts";
import { type Platform, runScript } from "../template/commands.ts";
import { type Piece, Untranslatable, warning } from "../template/pieces.ts";
import { textExpanderPieces, UNMISTAKABLE_MACRO } from "./textexpander-macros.ts";

export const TextExpanderGroup = v.object({
  groupInfo: v.optional(v.object({ groupName: v.optional(v.string()) })),
  snippetsTE2: v.array(v.unknown()),
});

const Snippet = v.object({
  abbreviation: v.optional(v.string(), ""),
  plainText: v.string(),
  label: v.optional(v.string()),
  snippetType: v.optional(v.number(), 0),
});

const TYPES = { text: 0, richText: 1, appleScript: 2, shell: 3 };

function shellScript(script: string, platform: Platform): Piece {
  const interpreter = /^#!\s*(?:\S*\/env\s+)?(\S+)/.exec(script)?.[1] ?? "sh";
  if (/(?:sh|python[\d.]*)$/.test(interpreter))
    return runScript(interpreter, "-c", script, platform);
  if (/(?:ruby|perl|node|osascript)$/.test(interpreter))
    return runScript(interpreter, "-e", script, platform);
  throw new Untranslatable(`Its script needs ${interpreter}, which takes only a file.`);
}

function bodyOf(text: string, type: number, platform: Platform): Piece[] {
  if (type === TYPES.text) return textExpanderPieces(text);
  if (type === TYPES.richText) {
    return [...textExpanderPieces(text), warning("Its formatting is lost; the text is kept.")];
  }
  if (type !== TYPES.appleScript && type !== TYPES.shell) {
    throw new Untranslatable("It is JavaScript for TextExpander's own engine.");
  }
  if (UNMISTAKABLE_MACRO.test(text)) {
    throw new Untranslatable("It pastes a value into a script's code, which would run that value.");
  }
  return [
    type === TYPES.shell
      ? shellScript(text, platform)
      : runScript("osascript", "-e", text, platform),
  ];
}

export function readTextExpander(
  path: string,
  group: v.InferOutput<typeof TextExpanderGroup>,
  findings: Findings,
): void {
  const category = group.groupInfo?.groupName || stemOf(path);
  for (const [index, entry] of group.snippetsTE2.entries()) {
    findings.add(nameOf(entry, ["abbreviation", "label"], `Snippet ${index + 1}`), category, () => {
      const { abbreviation, plainText, label, snippetType } = v.parse(Snippet, entry);
      const body = bodyOf(normalizeLineEnds(plainText), snippetType, findings.platform);
      return { abbreviations: [abbreviation], body, fields: { label } };
    });
  }
}
