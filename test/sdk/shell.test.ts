import { buildShellScript } from "@tabext/sdk";
import fc from "fast-check";
import { expect, test } from "vitest";

const VALUE = { variable: "V" };

test("a script is cut into commands, whose words name the variables that they read", () => {
  const { commands } = buildShellScript([`if A=1 'e'cho "$(cat `, VALUE, ')" 2>&1; then wc <$F']);
  expect(commands.map(({ words }) => words.map(({ text }) => text))).toEqual([
    ["cat", "${V}"],
    ["A=1", "echo", "_"],
    ["wc"],
  ]);
  expect(commands[1].words[2].variables).toEqual(new Set(["V"]));
  expect(commands[2].input.variables).toEqual(new Set(["F"]));
});

test("any script is read to its end, and one with no value stays as it is", () => {
  const units = [..."'\"`\\$(){}[]<>&|;#=: \n", "$((", "${a", "<<E", "\nE\n", "[[ ", "a"];
  const text = fc.string({ unit: fc.constantFrom(...units), maxLength: 20 });
  const property = fc.property(text, text, (before, after) => {
    expect(buildShellScript([before, after]).script).toBe(before + after);
    expect(buildShellScript([before, VALUE, after]).script).toMatch(/\$\{V\}|"\$V"/);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
