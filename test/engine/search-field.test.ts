import fc from "fast-check";
import { expect, test } from "vitest";
import { graphemes } from "../../host/engine/text.ts";
import { HalfTyped } from "../../host/engine/half-typed.ts";
import { keyCombo } from "../../host/engine/input.ts";
import {
  fieldWith,
  LONGEST_FIELD,
  pressIn,
  selectionOf,
  typeInto,
} from "../../host/engine/popup/search-field.ts";

const comboOf = (written) => {
  const [key, ...held] = written.split("+").reverse();
  return keyCombo(key, Object.fromEntries(held.map((name) => [name, true])));
};

function shown(field) {
  const [start, end] = selectionOf(field);
  const { text } = field;
  return `${text.slice(0, start)}[${text.slice(start, end)}]${text.slice(end)}`;
}

test.each([
  ["Backspace", "one two []"],
  ["Left Left Delete", "one two[]👩‍💻"],
  ["control+Backspace control+Backspace", "one []"],
  ["Home alt+Right shift+control+Right", "one[ two] 👩‍💻"],
  ["shift+Left shift+Left Left", "one two[] 👩‍💻"],
  ["control+a Right", "one two 👩‍💻[]"],
  ["meta+a Delete", "[]"],
  ["Left meta+Backspace", "[]👩‍💻"],
  ["Home Backspace F5 control+q", "[]one two 👩‍💻"],
])("%s leaves %s", (keys, expected) => {
  expect(shown(keys.split(" ").map(comboOf).reduce(pressIn, fieldWith("one two 👩‍💻")))).toBe(
    expected,
  );
});

test("text replaces the selection, on one line and within the limit", () => {
  const selected = { ...fieldWith("a-b", 2), anchor: 1, composing: "に" };
  expect(typeInto(selected, "x\r\ny")).toEqual(fieldWith("ax yb", 4));
  expect(typeInto(selected, "z".repeat(1e6)).text).toBe(`a${"z".repeat(LONGEST_FIELD - 2)}b`);
});

test("no keys leave the caret inside a character", () => {
  const keys = ["Left", "Right", "Home", "End", "Backspace", "Delete"].flatMap((key) => [
    key,
    `shift+${key}`,
    `control+${key}`,
  ]);
  const steps = fc.array(
    fc.oneof(
      fc.constantFrom("a", " ", "👩‍💻", "e\u0301", "日"),
      fc.constantFrom(...keys).map(comboOf),
    ),
    { maxLength: 40 },
  );
  fc.assert(
    fc.property(steps, (all) => {
      const field = all.reduce(
        (last, step) => (typeof step === "string" ? typeInto(last, step) : pressIn(last, step)),
        fieldWith(""),
      );
      const [start, end] = selectionOf(field);
      const parts = [
        field.text.slice(0, start),
        field.text.slice(start, end),
        field.text.slice(end),
      ];
      expect(parts.flatMap(graphemes)).toEqual(graphemes(field.text));
    }),
    { seed: 16 },
  );
});

test.each([
  ["so !Rep", ["!reply"], "so !Re"],
  ["!s", ["!s"], "!s"],
  ["bad add", ["addr"], "bad add"],
  ["ladder, padding", ["addr"], undefined],
  ["anything", [], undefined],
])("in %j, one of %j is half typed after %j", (text, abbreviations, expected) => {
  const halfTyped = new HalfTyped(abbreviations);
  const at = [...text].findIndex((character) =>
    halfTyped.isAfter({ type: "text", text: character }),
  );
  expect(at < 0 ? undefined : text.slice(0, at + 1)).toBe(expected);
});
