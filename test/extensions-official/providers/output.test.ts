import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseOutput } from "../../../extensions-official/providers/output.ts";

const RUNS = { seed: 5, numRuns: 300 };

describe("a provider's output", () => {
  it("means what the number of its columns says", () => {
    expect(
      parseOutput("\ufeffa\r\nb\tB\r\n\r\nc\tC\tabout c\nk\td\tD\tabout d\ne\t\tabout e\n"),
    ).toEqual([
      { key: "a", label: "a", text: "a" },
      { key: "b", label: "b", text: "B" },
      { key: "c", label: "c", text: "C", description: "about c" },
      { key: "k", label: "d", text: "D", description: "about d" },
      { key: "e", label: "e", text: "e", description: "about e" },
    ]);
  });

  it("may be one JSON object, a list, or an object on each line", () => {
    const one = { key: 7, label: "Docs", url: "https://example.com", description: null };
    const item = { key: "7", label: "Docs", url: "https://example.com" };
    expect(parseOutput(JSON.stringify(one, null, 2))).toEqual([item]);
    expect(parseOutput(JSON.stringify([one, "x"]))).toEqual([
      item,
      { key: "x", label: "x", text: "x" },
    ]);
    expect(parseOutput(`${JSON.stringify(one)}\n${JSON.stringify(one)}\n`)).toEqual([item, item]);
    expect(parseOutput("[]\n")).toEqual([]);
  });

  it("is read as lines when it only starts with a bracket", () => {
    expect(parseOutput("[draft] Notes\n{name}").map(({ text }) => text)).toEqual([
      "[draft] Notes",
      "{name}",
    ]);
  });

  it.each([
    ['[{"label": "a"', "not valid JSON"],
    ['[{"label": "a"}, {"name": "b"}]', "Item 2 of the output is unusable: it has no “label”"],
    ['{"label": ["a"]}', "its “label” is not text"],
    ["a\n".repeat(100_001), "more than 100,000 items"],
  ])("is refused with its cause (%#)", (output, cause) => {
    expect(() => parseOutput(output)).toThrow(cause);
  });

  it("gives items that are never templates, or an error with a code", () => {
    const unit = fc.constantFrom(
      "[",
      "]",
      "{",
      "}",
      '"label"',
      ":",
      ",",
      "\t",
      "\n",
      "1",
      "null",
      "{date}",
    );
    const property = fc.property(fc.oneof(fc.string({ unit }), fc.json()), (output) => {
      let items;
      try {
        items = parseOutput(output);
      } catch (error) {
        return error.code === "invalid";
      }
      return items.every(
        (item) => item.key && !item.template && Boolean(item.text) !== Boolean(item.url),
      );
    });
    fc.assert(property, RUNS);
  });
});
