import { expect, test } from "vitest";
import { expect as kit } from "../../sdk/testing/index.ts";

test.each([
  ["toBe", 1, 1, true],
  ["toBe", {}, {}, false],
  ["toEqual", { a: [1], b: undefined }, { a: [1] }, true],
  ["toEqual", { a: 1, b: 2 }, { a: 1 }, false],
  ["toEqual", [], {}, false],
  ["toEqual", new Date(1), new Date(2), false],
  ["toEqual", new Set([1]), new Set([2]), false],
  ["toMatchObject", [{ a: 1, b: 2 }], [{ a: 1 }], true],
  ["toMatchObject", [1, 2], [1], false],
  ["toContain", "abc", "b", true],
  ["toContain", [{ a: 1 }], { a: 2 }, false],
  ["toMatch", "abc", /b/, true],
  ["toMatch", undefined, /undefined/, false],
])("the kit's %s of %o and %o holds: %s", (check, actual, expected, holds) => {
  const [passing, failing] = holds
    ? [kit(actual), kit(actual).not]
    : [kit(actual).not, kit(actual)];
  passing[check](expected);
  expect(() => failing[check](expected)).toThrow("Expected");
});

test("the kit's rejects wants a failure, with the right message", async () => {
  await kit(Promise.reject(new Error("Oops"))).rejects.toThrow(/oops/i);
  await expect(kit(Promise.reject(new Error("a"))).rejects.toThrow("b")).rejects.toThrow("contain");
  await expect(kit(Promise.resolve(1)).rejects.toThrow()).rejects.toThrow("Expected a failure");
});
