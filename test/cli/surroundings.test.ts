import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { TABEXT } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { testUser } from "../support/user.ts";

test.each([["run --help"], ["expand --template text"]])(
  "%s ends quietly when its reader has gone",
  async (command) => {
    const child = testUser().launch(command.split(" "));
    child.stdout.destroy();
    const [complaint, [code]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
    expect([complaint.join(""), code]).toEqual(["", 0]);
  },
);

test.skipIf(lacks("bubblewrap")).each([
  ["start --port 0", "HOME is on a read-only disk."],
  ["disable org.tabext.ai", "HOME is on a read-only disk."],
  ["option org.tabext.ai model any", "read-only"],
])("%s in a read-only home says so", (command, cause) => {
  const { home, env } = testUser();
  const readOnly = ["--dev-bind", "/", "/", "--ro-bind", home, home];
  const args = [...readOnly, process.execPath, TABEXT, ...command.split(" ")];
  const { status, stderr } = spawnSync("bwrap", args, { env, encoding: "utf8" });
  expect([status, stderr.replace(home, "HOME")]).toEqual([1, expect.stringContaining(cause)]);
  expect(stderr).not.toMatch(/EROFS|ENOENT/);
});
