import { expect, test } from "vitest";
import { findClashes } from "../../../extensions-official/snippets/editor/clashes.ts";

function clash(draft, other) {
  const entries = [{ snippet: { key: "other", ...other } }];
  return findClashes({ key: "draft", ...draft }, entries, ";;").abbreviation;
}

test.each([
  [{ abbreviation: ";a" }, { abbreviation: ";a" }, "already uses"],
  [{ abbreviation: "BTW" }, { abbreviation: "btw", follow_case: true }, "already uses"],
  [{ abbreviation: ";addr" }, { abbreviation: ";ad" }, ";ad of “other” fires first"],
  [{ abbreviation: ";ad" }, { abbreviation: ";addr" }, "hides ;addr of “other”"],
  [{ abbreviation: "on my way" }, { abbreviation: "on", word_boundary: true }, "fires first"],
  [{ abbreviation: ";" }, {}, "hides the trigger"],
])("%j clashes with %j", (draft, other, message) => {
  expect(clash(draft, other)).toContain(message);
});

test.each([
  [{ abbreviation: "BTW" }, { abbreviation: "btw" }],
  [{ abbreviation: "only" }, { abbreviation: "on", word_boundary: true }],
  [{ abbreviation: ";;sums" }, { abbreviation: ";sum" }],
  [{ abbreviation: "x;a" }, { abbreviation: ";a" }],
  [
    { abbreviation: ";a", apps: ["Mail"] },
    { abbreviation: ";a", apps: ["xterm"] },
  ],
])("%j does not clash with %j", (draft, other) => {
  expect(clash(draft, other)).toBeUndefined();
});
