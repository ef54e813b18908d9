import { existsSync, readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { testUser } from "../support/user.ts";

it("takes a path that ends in a slash for a folder, and makes it only to write in", async () => {
  const user = testUser();
  await user.output(["backup", `${user.root}/new/`]);
  expect(readdirSync(`${user.root}/new`)).toEqual([expect.stringMatching(/\.json$/)]);

  expect((await user.run(["restore", `${user.root}/absent/`])).code).toBe(1);
  expect(existsSync(`${user.root}/absent`)).toBe(false);
});
