// A stand-in, since no real app can be made to take a key between two given calls.
import { expect, test } from "vitest";
import { sightOf } from "../../../host/desktop/linux/accessibility/sight.ts";

/** A field with the caret at its end, which holds `textAt(n)` when it gets its nth call. */
function changingField(textAt, isNative) {
  let calls = 0;
  const widget = {
    id: "field",
    states: async () => ({ isFocused: true }),
    paragraphBefore: async () => undefined,
    get: async () => textAt(calls++).length,
    async call(method, _signature, start, end) {
      const text = textAt(calls++);
      return method === "Text.GetText" ? [text.slice(start, end)] : [];
    },
  };
  return { widget, toolkit: {}, isNative };
}

async function see(textAt, isNative = true) {
  const { state, before } = await sightOf(changingField(textAt, isNative), 10);
  return { state, before };
}

test.each(["ab", "abcd", ""].flatMap((next) => [true, false].map((isNative) => [next, isNative])))(
  "a field that becomes %j while it is read is seen whole (native: %s)",
  async (next, isNative) => {
    const atRest = [await see(() => "abc"), await see(() => next)];
    for (let moment = 0; moment < 10; moment++) {
      expect(atRest).toContainEqual(await see((call) => (call < moment ? "abc" : next), isNative));
    }
  },
);

test("a field that never stands still is seen all the same", async () => {
  expect((await see((call) => "a".repeat(call + 1))).before).toMatch(/^a+$/);
});
