import { TabextError } from "@tabext/sdk";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fillMacro } from "../../../extensions-official/macros/fill.ts";
import { keyMacro } from "../../../extensions-official/macros/key.ts";
import { randomMacro } from "../../../extensions-official/macros/random.ts";
import { callMacro } from "./call.ts";

const WORDS = ["|", ",", "\\", "=", "..", " ", "+", "-", "7", "default", "choices", "ctrl", "tab"];
const text = fc.array(fc.oneof(fc.constantFrom(...WORDS), fc.string())).map((all) => all.join(""));
const parts = fc.array(fc.oneof(text, fc.tuple(text)), { maxLength: 4 });

test.each([
  ["fill", fillMacro],
  ["key", keyMacro],
  ["random", randomMacro],
])("any argument of {%s} gives a result or an error with a cause", (_name, handler) => {
  const property = fc.property(parts, fc.constantFrom("single", "double"), (written, spelling) => {
    try {
      callMacro(handler, written, spelling);
    } catch (error) {
      expect(error).toBeInstanceOf(TabextError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
