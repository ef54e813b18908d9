import { existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { replaceFolder, retireChunks } from "../../host/build/output.ts";
import { buildPath } from "../../host/os/paths.ts";
import { writeFiles } from "../support/home.ts";
import { scratchFolder } from "../support/packages.ts";

test("an earlier build's chunks stay, unshipped, until the machine has restarted", async () => {
  const folder = writeFiles(scratchFolder(), { "first.js": "", "second.js": "" });
  const list = join(folder, ".npmignore");
  await retireChunks(folder, [join(folder, "second.js")]);
  await retireChunks(folder, [join(folder, "second.js")]);
  expect(readFileSync(list, "utf8")).toBe("first.js");
  expect(existsSync(join(folder, "first.js"))).toBe(true);

  utimesSync(list, 0, 0);
  writeFiles(folder, { "third.js": "" });
  await retireChunks(folder, [join(folder, "third.js")]);
  expect(readdirSync(folder).sort()).toEqual([".npmignore", "second.js", "third.js"]);
  expect(readFileSync(list, "utf8")).toBe("second.js");
});

test("a folder is replaced whole, and only when it has changed", async () => {
  const folder = buildPath("cache", "replaced-by-a-test");
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const replace = (files) => replaceFolder(folder, async (fresh) => writeFiles(fresh, files));
  await replace({ "a/one.js": "1", "two.js": "2" });
  const { ino } = statSync(folder);
  await replace({ "a/one.js": "1", "two.js": "2" });
  expect(statSync(folder).ino).toBe(ino);

  await replace({ "a/one.js": "3" });
  expect(readdirSync(folder)).toEqual(["a"]);
  expect(readFileSync(join(folder, "a/one.js"), "utf8")).toBe("3");
});

test("the notices hold the licences of what each kind of bundle carries, and of no tool", () => {
  const notices = readFileSync(buildPath("THIRD-PARTY-NOTICES.txt"), "utf8");
  const noticeOf = (name) => notices.split(/^={80}\n/m).find((text) => text.startsWith(`${name} `));
  for (const name of ["commander", "preact", "axios", "yjs", "@tiptap/core", "gemoji"]) {
    expect(noticeOf(name), name).toMatch(/copyright/i);
  }
  expect(noticeOf("@iconify-json/lucide")).toContain("Lucide Contributors");
  expect(noticeOf("vitest")).toBeUndefined();
});
