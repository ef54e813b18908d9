import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { os } from "../../host/os/current.ts";
import { readSource } from "../../host/packages/source.ts";
import { revisionOf } from "../../signing/files.ts";
import { testUser } from "../support/user.ts";

const OTHER = os.name === "macos" ? "linux" : "macos";
const configFor = (platforms) => ({
  "Config.json": { name: "Demo", platforms, snippets: [{ key: "hi", expand: "Hello" }] },
});

test("a package for another system is not installed, and check says why", async () => {
  const user = testUser();
  const folder = user.folder("demo", configFor([OTHER]));
  const { code, stderr } = await user.run(["install", folder, "--yes"]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/Demo runs only on \w+, and this is/)]);
  expect(await user.json(["check", folder])).toMatchObject([{ ok: true, runsHere: false }]);

  user.folder("demo", configFor(["amiga"]));
  expect((await user.run(["install", folder, "--yes"])).stderr).toMatch(
    /Config.json:\d+.*platforms/,
  );
});

test("one that came along in a home from that system stays installed, and off", async () => {
  const user = testUser();
  await user.output(["install", user.folder("demo", configFor([os.name, OTHER])), "--yes"]);
  expect(await user.output(["expand", ";;hi"])).toBe("Hello");

  const [name] = readdirSync(join(user.home, "packages"));
  const folder = user.folder(`tabext/packages/${name}`, configFor([OTHER]));
  const path = join(user.home, "packages.json");
  const state = JSON.parse(readFileSync(path, "utf8"));
  state.installed[0].revision = revisionOf((await readSource(folder)).files);
  writeFileSync(path, JSON.stringify(state));

  expect((await user.json(["list"])).at(-1)).toMatchObject({
    signature: "unsigned",
    enabled: false,
  });
  expect((await user.run(["enable", "Demo"])).stderr).toContain("runs only on");
});
