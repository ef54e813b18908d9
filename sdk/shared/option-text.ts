/** A boolean option reads `1` or `0` wherever it becomes text. */
export function optionText(value: unknown): string {
  return typeof value === "boolean" ? String(Number(value)) : String(value ?? "");
}
