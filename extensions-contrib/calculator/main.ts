import { defineExtension, messageOf, TabextError, type Item } from "@tabext/sdk";
import { calculate } from "./calculate.ts";

function results(query: string): Item[] {
  try {
    const result = calculate(query);
    const equation = `${query.trim()} = ${result}`;
    return [
      { key: result, label: "Result", text: result },
      { key: equation, label: "Whole calculation", text: equation },
    ];
  } catch {
    // Most queries are a calculation that is only half typed.
    return [];
  }
}

export default defineExtension(({ sources, macros }) => {
  sources.register("calculator", { query: ({ query }) => results(query) });

  macros.register("calc", (argument, { parts, preview }) => {
    if (parts.length === 0) return undefined;
    try {
      return calculate(argument);
    } catch (error) {
      // In a preview, a field that is not filled in yet is no number.
      if (preview) return undefined;
      throw new TabextError(
        "invalid",
        `Cannot calculate "${argument.slice(0, 80)}": ${messageOf(error)}`,
      );
    }
  });
});
