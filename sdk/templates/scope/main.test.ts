import { complete, expect, test } from "@tabext/sdk/testing";

test("the scope offers each spelling", async () => {
  const rows = await complete("@case max width");
  expect(rows.map((row) => row.text)).toEqual(["max_width", "max-width", "MAX_WIDTH"]);
});
