import { expand, expect, test } from "@tabext/sdk/testing";

test("the key and the abbreviation give the same text", async () => {
  expect(await expand(";;thanks")).toBe("Thank you very much!");
  expect(await expand("!ty")).toBe("Thank you very much!");
});

test("the date is filled in", async () => {
  expect(await expand(";;today", { now: "2026-03-09T12:00" })).toBe("Today is Monday, March 9.");
});
