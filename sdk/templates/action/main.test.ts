import { expect, runAction, test } from "@tabext/sdk/testing";

test("the lines come back in order", async () => {
  expect(await runAction("pear\napple")).toContain({ type: "paste", value: "apple\npear" });
});
