import type { MacroDeclaration } from "@tabext/sdk";

/** The host itself serves a fixed value, the caret and an included snippet. */
export function needsCode({ value, role }: MacroDeclaration): boolean {
  return value === undefined && role !== "caret" && role !== "include";
}
