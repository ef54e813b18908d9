import fc from "fast-check";
import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { expect, it } from "vitest";
import { offsetsIn } from "../../host/config/jsonc-locator.ts";

function pathsIn(value) {
  if (typeof value !== "object" || value === null) return [[]];
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return [[], ...entries.flatMap(([step, each]) => pathsIn(each).map((path) => [step, ...path]))];
}

it("finds each value where a whole parse has it, among comments and trailing commas", () => {
  const remarks = fc.constantFrom("", ' // ]} "', ' /* [{ " */', " /**/ //");
  const property = fc.property(fc.jsonValue(), remarks, fc.boolean(), (value, remark, trails) => {
    const json = JSON.stringify({ value }, undefined, 1);
    const withCommas = trails ? json.replace(/([^,[{])(?=\n *[\]}])/g, "$1,") : json;
    const text = `\n${withCommas}`.replaceAll("\n", `${remark}\n`);
    const [tree, offsetOf] = [parseTree(text), offsetsIn(text)];
    for (const path of pathsIn({ value })) {
      expect(offsetOf(path)).toBe(findNodeAtLocation(tree, path).offset);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it.each([
  ["the last of a repeated key", ["a"], "3"],
  ["a key in another letter case", ["list", 0], "4"],
  ["the parent of a missing entry", ["list", 1], "["],
  ["an object that is asked for an index", [0], "{"],
])("finds %s", (_name, path, sign) => {
  const text = '{"a": 1, "a": 3, "A": 2, "List": [4]}';
  expect(text[offsetsIn(text)(path)]).toBe(sign);
});
