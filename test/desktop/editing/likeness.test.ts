import fc from "fast-check";
import { expect, test } from "vitest";
import { distanceBack } from "../../../host/desktop/editing/caret.ts";
import { leftOver, plainly, stands } from "../../../host/desktop/editing/likeness.ts";
import { endOfLastStyle } from "../../../host/desktop/editing/rich-text.ts";

const SEEDED = { seed: 13, numRuns: 500 };
const words = (minLength) =>
  fc.string({ unit: fc.constantFrom(..."abq"), minLength, maxLength: 8 });

test("a text keeps its offsets when it is made plain", () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(..."İẞΣ“—\n"), fc.string({ unit: "binary", maxLength: 1 })),
  });
  fc.assert(
    fc.property(text, (any) => plainly(any).length === any.length),
    SEEDED,
  );
});

test.each([
  ["Mail Qem", "qem", true],
  ["it’s\u00a0q", "it's q", true],
  ["mail qe", "qem", false],
  ["qem ", "qem", false],
])("in %j, whether %j stands before the caret is %s", (before, text, expected) => {
  expect(stands(before, { text })).toBe(expected);
});

test("what is left of an erased text is found, however much has gone", () => {
  fc.assert(
    fc.property(words(0), words(1), fc.nat(8), (kept, erased, length) => {
      const left = erased.slice(0, length);
      expect(leftOver(kept + left, { kept, erased, isAll: true })).toBe(left);
    }),
    SEEDED,
  );
});

test("a field that has lost some of the user's text is never taken for a clean one", () => {
  fc.assert(
    fc.property(words(1), words(1), (kept, erased) => {
      expect(leftOver(kept.slice(0, -1), { kept, erased, isAll: true })).toBeUndefined();
    }),
    SEEDED,
  );
});

test("the caret's line is found under the bullets, indents and empty lines that a field adds", () => {
  const additions = fc.constantFrom("\n", "\n  ", "\n• ", "\n\n", "\n2. ");
  const lines = fc.array(words(1), { maxLength: 4 });
  fc.assert(
    fc.property(words(1), words(0), lines, additions, (lead, rest, below, added) => {
      const after = [rest, ...below].join("\n");
      const shown = after.replaceAll("\n", added);
      expect(distanceBack(`X\n${lead}${shown}`, { plain: { lead, after } })).toBe(shown.length);
    }),
    SEEDED,
  );
});

test("where the field shows another text, the caret's place is not guessed", () => {
  expect(distanceBack("one\nother", { plain: { lead: "o", after: "ne\ntwo" } })).toBeUndefined();
});

test.each([
  ["<p>a <b>b</b></p>", "<p>a <b>b</b>"],
  ['<ul><li><a href="x"><i>b</i></a></li>\n</ul>', '<ul><li><a href="x"><i>b</i></a>'],
  ["<p><b>a</b> b</p>", undefined],
])("the last style of %j ends after %j", (html, head) => {
  expect(endOfLastStyle({ content: { text: "", html } })).toBe(head?.length);
});
