import * as v from "valibot";
import { fill } from "../../template/macros.ts";
import { type Piece, staticText, Untranslatable, warning } from "../../template/pieces.ts";
import { Flag, Text } from "./match-file.ts";

/** Fills in the variables that a parameter uses. */
export type Inject = (text: string) => readonly Piece[];

export const FORM_FIELD = /\[\[\s*([\p{L}\p{N}_]+)\s*\]\]/gu;

const Labelled = v.object({ id: v.string(), label: Text });
const Values = v.union([v.string(), v.array(v.union([v.string(), Labelled]))]);
const Field = v.object({ default: Text, multiline: v.optional(Flag), values: v.nullish(Values) });

function fixedText(pieces: readonly Piece[]): string {
  const text = staticText(pieces);
  if (text === undefined) throw new Untranslatable("Its choices are computed when it expands.");
  return text;
}

function choicesOf(values: v.InferOutput<typeof Values>, inject: Inject): string[] {
  if (typeof values !== "string") {
    return values.map((value) => fixedText(inject(typeof value === "string" ? value : value.id)));
  }
  const lines = fixedText(inject(values)).split("\n");
  return lines.map((line) => line.trim()).filter(Boolean);
}

export function choiceField(label: string, params: unknown, inject: Inject): Piece[] {
  const { values } = v.parse(v.object({ values: Values }), params);
  const field = fill({ label, choices: choicesOf(values, inject) });
  const hasLabels = [values].flat().some((value) => typeof value !== "string");
  return hasLabels
    ? [field, warning("Its choices are listed by their text, not their labels.")]
    : [field];
}

export function formField(label: string, settings: unknown, inject: Inject): Piece[] {
  const field = v.parse(Field, typeof settings === "object" ? (settings ?? {}) : {});
  const choices = choicesOf(field.values ?? [], inject);
  return [
    fill({ label, choices, default: inject(field.default ?? ""), multiline: field.multiline }),
  ];
}
