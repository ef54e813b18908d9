// A stand-in, since no real app can be made to take a key between two given calls.
import { expect, test } from "vitest";
import { sightOf } from "../../../host/desktop/x11/accessibility/sight.ts";

/** Each time that its text is asked for, it has first moved on to the next of `texts`. */
function changingField(texts) {
  let [text] = texts;
  let asked = 0;
  const widget = {
    id: "field",
    states: async () => ({ isFocused: true }),
    get: async () => text.length,
    async call(method, _signature, start, end) {
      if (method !== "Text.GetText") return [];
      text = texts[++asked] ?? text;
      return [text.slice(start, end)];
    },
  };
  return { widget, toolkit: {}, isNative: true };
}

test("a field that changes while it is read is seen as it is afterwards", async () => {
  const seen = await sightOf(changingField(["abc", ""]), 10);
  const atRest = await sightOf(changingField([""]), 10);
  expect([seen.state, seen.before]).toEqual([atRest.state, ""]);
});

test("a field that never stands still is seen all the same", async () => {
  const texts = Array.from({ length: 100 }, (_, count) => "a".repeat(count + 1));
  expect((await sightOf(changingField(texts), 1)).before).toBe("a");
});
