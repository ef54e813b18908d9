import { expand, expandTemplate, expect, test } from "@tabext/sdk/testing";

test("the snippet greets the world", async () => {
  expect(await expand(";;hello")).toBe("Hello, world!");
});

test("the macro needs no argument", async () => {
  expect(await expandTemplate("{greet}")).toBe("Hello, there!");
});
