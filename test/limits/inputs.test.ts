import { createReadStream } from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { cappedUser, hugeFile, refused, slowTest } from "./capped.ts";

test.each([
  ["expand", "64 MB"],
  ["actions", "64 MB"],
])("tabext %s refuses an endless input", async (command, cause) => {
  const child = cappedUser().launch([command]);
  const zeros = createReadStream("/dev/zero", { highWaterMark: 2 ** 20 });
  zeros.pipe(child.stdin).on("error", () => zeros.destroy());
  const ended = new Promise((resolve) => child.on("close", resolve));
  expect({ stderr: await text(child.stderr), code: await ended }).toMatchObject(refused(cause));
});

test("expand refuses an output past its limit", async () => {
  const user = cappedUser({ "config.json": { snippets: [{ key: "a", expand: "x".repeat(1e6) }] } });
  expect(await user.run(["expand", ";;a ".repeat(5000)])).toMatchObject(refused("100 million"));
});

test("a large input in Windows-1252 takes no more room than its text", async () => {
  const input = Buffer.alloc(12e6, 0x93);
  const { code, stdout } = await cappedUser().run(["expand"], { input });
  expect([code, stdout.length, stdout.at(-1)]).toEqual([0, 12e6, "“"]);
});

test("huge files of the user and the project are named, and not read", async () => {
  const user = cappedUser();
  const project = user.folder("project");
  for (const name of [".tabext.json", "package.json"]) hugeFile(project, name);
  hugeFile(user.home, "snippets.toml");
  const { stderr } = await user.run(["complete", "sum", "--cwd", project]);
  expect(stderr).toMatch(/\.tabext\.json.*32 MB/);
  expect(stderr).toMatch(/package\.json.*2 MB/);
  expect(stderr).toMatch(/snippets\.toml.*5 MB/);
});

slowTest(
  "a config that is small enough is refused for its depth, or its number of values",
  async () => {
    const expand = (value) =>
      cappedUser({ "config.json": `{"other":${value}}` }).run(["expand", "a"]);
    expect((await expand("[".repeat(3e7))).stderr).toContain("200 levels");
    expect((await expand(`[${"{},".repeat(1e7)}1]`)).stderr).toContain("2,000,000 values");
  },
);
