import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { openUsageFile } from "../../host/contributions/usage.ts";
import { sdkPath, sourcePath } from "../../host/os/paths.ts";
import { testUser } from "../support/user.ts";

// Each folder holds what that release itself wrote for one user, whose home it calls /ROOT.
const FIXTURES = sourcePath("test/promises/fixtures");
const ID = "com.example.keepsake";
const KEPT = 'Ahoy|open-sesame|{"count":3}|swordfish|a note';
const SNIPPETS = [";;addr ;;sig ;;ty", "1 Harbour Road Best,\nThe team Thank you ü 🙂"];

describe.each(readdirSync(FIXTURES))("after the release %s", (release) => {
  const stored = (name) => join(FIXTURES, release, name);

  function returningUser() {
    const user = testUser();
    cpSync(stored("."), user.root, { recursive: true });
    for (const name of readdirSync(user.home, { recursive: true })) {
      if (!name.endsWith(".json") || sdkPath(name).startsWith("packages/")) continue;
      const path = join(user.home, name);
      const here = (_path, rest) => JSON.stringify(join(user.root, rest)).slice(1, -1);
      writeFileSync(path, readFileSync(path, "utf8").replace(/\/ROOT([^"]*)/g, here));
    }
    return user;
  }

  async function expectHomeWhole(user) {
    const listed = await user.json(["list"]);
    expect(listed.filter(({ enabled }) => !enabled)).toMatchObject([
      { identifier: "org.tabext.ai" },
    ]);
    expect(listed.find(({ identifier }) => identifier === ID)).toMatchObject({
      signature: "trusted",
      origin: { type: "unknown" },
      permissions: ["clipboard", "env:KEEPSAKE", "programs:echo", "secrets"],
    });
    expect(await user.run(["expand", SNIPPETS[0]])).toEqual({
      code: 0,
      stdout: SNIPPETS[1],
      stderr: "",
    });
    expect(await user.output(["expand", "!ks", "--now", "2030-01-01"])).toBe(`${KEPT} on 2030`);
    expect(await user.output(["expand", ";;list", "--app", "xterm"])).toBe("ls -l");
    expect(await user.output(["expand", ";;who", "--cwd", "shop"])).toBe("shop");
    expect(await user.output(["run", "Shout", "--text", "hi"])).toBe("paste: HI\n");
  }

  test("a home opens whole, and is still whole once today's code has written to it", async () => {
    const user = returningUser();
    await expectHomeWhole(user);
    await user.output(["enable", ID]);
    await user.output(["option", ID, "greeting", "Ahoy"]);
    await user.output(["keep"]);
    expect(await user.json(["sync"])).toMatchObject({ conflicts: 0, notes: [] });
    await expectHomeWhole(user);
    expect((await user.json(["doctor"])).problems).toEqual([]);
    expect(readdirSync(user.home, { recursive: true }).join()).not.toContain("damaged");
  });

  test("the statistics and the record of permissions used are kept", async () => {
    const user = returningUser();
    expect((await openUsageFile(user.home).read()).uses).toMatchObject([
      { key: "teal", count: 1 },
      { key: "addr", count: 2, keystrokesSaved: 18 },
    ]);
    const { recentUse } = await user.json(["permissions", ID]);
    expect(recentUse).toContainEqual(
      expect.objectContaining({ permission: "secrets", allowed: true }),
    );
  });

  test.each([
    ["a backup", "everything.tabext-backup", ["restore", "--yes"]],
    ["a sync folder", "shared", ["sync"]],
  ])("%s gives a new home all its snippets and settings", async (_what, name, command) => {
    const user = testUser();
    cpSync(stored(name), join(user.root, name), { recursive: true });
    await user.output([...command, name]);
    expect(await user.output(["expand", SNIPPETS[0]])).toBe(SNIPPETS[1]);
    const { settings } = JSON.parse(readFileSync(join(user.home, "config.json"), "utf8"));
    expect(settings).toMatchObject({ font_size: 18, excluded_apps: ["Steam"] });
  });

  test("an extension that it packed and signed installs, and all of its parts run", async () => {
    const user = testUser();
    await user.output(["trust", stored("publisher.pub")]);
    expect(await user.json(["verify", stored("Keepsake.tabext")])).toMatchObject({
      signature: "trusted",
    });
    await user.output(["install", stored("Keepsake.tabext"), "--yes"]);
    // It runs echo, which is no program on Windows.
    const programs = user.folder("programs", { "echo.cmd": "@echo %~1" });
    const env = { KEEPSAKE: "hi", PATH: user.env.PATH + delimiter + programs };
    const run = (template) => user.output(["expand", "--template", template], { env });

    expect(await user.json(["keep"])).toEqual(["visits"]);
    expect(await run("{kept}")).toBe('Hello||{"count":3}|swordfish|a note');
    expect(await run("{reach}")).toBe("hi|denied|1.2.0");
    expect(JSON.parse(await run("{helpers}"))).toEqual([
      "This is not valid JSON: a colon is missing.",
      2,
      1,
      "a\nb",
      "{{lbrace}}date{{rbrace}}",
      "No.",
      'echo "$X"',
    ]);
    expect(await user.output(["expand", "!teal"])).toBe("#008080");
    expect(await user.json(["complete", "@shout hi"])).toMatchObject([{ text: "HI" }]);
    const act = (action) => user.output(["run", ID, "--action", action, "--text", "b\na"]);
    expect(await act("sort")).toBe("paste: a\nb\n");
    expect(await act("search")).toBe("open: https://example.com/?q=b%0Aa\n");
  });

  test("every name of its SDK is there, and its extension's types still check", async () => {
    const user = returningUser();
    await user.output(["new", "fresh"]);
    const folder = join(user.root, "fresh");
    const installed = readdirSync(join(user.home, "packages")).find((name) => name.startsWith(ID));
    cpSync(join(user.home, "packages", installed, "main.ts"), join(folder, "main.ts"));
    cpSync(stored("sdk-names.ts"), join(folder, "sdk-names.ts"));

    const config = JSON.parse(readFileSync(join(folder, "tsconfig.json"), "utf8"));
    const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
    expect(fileNames).toContain(sdkPath(join(folder, "sdk-names.ts")));
    const faults = ts.getPreEmitDiagnostics(ts.createProgram(fileNames, options));
    expect(
      faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " ")),
    ).toEqual([]);
  });
});
