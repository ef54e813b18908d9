import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { sourcePath } from "../../../host/os/paths.ts";
import { testUser } from "../../support/user.ts";

it("the manual's custom providers insert what it says", async () => {
  const page = readFileSync(sourcePath("docs/scopes.md"), "utf8");
  const user = testUser({ "config.json": /```json\n([^]*?)```/.exec(page)[1] });
  const examples = [...page.matchAll(/`;;(@[^`]+)` inserts `([^`]+)`/g)];
  expect(examples).toHaveLength(2);
  for (const [, query, text] of examples) {
    expect((await user.json(["complete", query]))[0].text).toBe(text);
  }
});
