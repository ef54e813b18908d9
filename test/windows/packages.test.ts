import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { isWindows } from "../support/needs.ts";
import { savedFile, zipOf } from "../support/packages.ts";
import { testUser } from "../support/user.ts";

const CONFIG = "name: Demo\nidentifier: demo\nsnippets: [{ key: hi, expand: Hello }]\n";

describe.runIf(isWindows)("on Windows", () => {
  test("a package with names that Windows cannot hold is refused, and they are named", async () => {
    const names = ["aux.ts", "a:b.txt", "dot./x", "what?"];
    const files = Object.fromEntries(names.map((name) => [name, ""]));
    const path = savedFile("Demo.tabext", zipOf({ "Config.yaml": CONFIG, ...files }));
    const { code, stderr } = await testUser().run(["install", path, "--yes"]);
    expect(code).toBe(1);
    for (const name of names) expect(stderr).toContain(`"${name}"`);
  });

  test("a package is signed, verified and installed, and an altered one is not", async () => {
    const user = testUser();
    const folder = user.folder("demo", { "Config.yaml": CONFIG, "deep/a.txt": "a" });
    await user.output(["keygen", "-o", "me.key"]);
    await user.output(["pack", folder, "-o", "demo.tabext"]);
    await user.output(["sign", "demo.tabext", "--key", "me.key"]);
    await user.output(["trust", "me.key.pub"]);
    expect(await user.json(["verify", "demo.tabext"])).toMatchObject({ signature: "trusted" });
    await user.output(["install", "demo.tabext", "--yes"]);
    expect(await user.output(["expand", ";;hi"])).toBe("Hello");

    const [installed] = readdirSync(join(user.home, "packages"));
    user.write({ [`packages/${installed}/deep/a.txt`]: "b" });
    expect((await user.json(["list"])).at(-1)).toMatchObject({
      enabled: false,
      signature: "invalid",
    });
  });

  test("espanso's matches are imported, and their commands keep their shells", async () => {
    const user = testUser();
    const match = (trigger, type, params) => ({
      trigger,
      replace: "{{out}}",
      vars: [
        { name: "word", type: "random", params: { choices: ["it's & $x", "it's & $x"] } },
        { name: "out", type, params },
      ],
    });
    const matches = [
      match(":ps", "shell", { cmd: "'<{{word}}>' + $env:ESPANSO_WORD" }),
      match(":cmd", "shell", { cmd: "echo [{{word}}]", shell: "cmd" }),
      match(":js", "script", { args: [process.execPath, "%CONFIG%/say.js", "{{word}}"] }),
      match(":bad", "shell", { cmd: "iex {{word}}" }),
    ];
    const folder = user.folder(".config/espanso", {
      "match/base.yml": { matches },
      "say.js": "console.log(process.argv[2] + '!')",
    });
    const report = await user.json(["import", join(folder, "match"), "--yes"]);
    expect(report).toMatchObject({ imported: 3, skipped: [{ name: ":bad" }] });
    expect(await user.output(["expand", ";;ps ;;cmd ;;js"])).toBe(
      "<it's & $x>it's & $x [it's & $x] it's & $x!",
    );
  });
});
