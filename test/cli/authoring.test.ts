import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";
import { lacks } from "../support/needs.ts";
import { testUser } from "../support/user.ts";
import { SCREEN_PACKAGES, startScreen } from "../support/x11.ts";

describe("tabext new", () => {
  test.each(["pack", "macro", "scope", "action"])(
    "the %s template loads with no problem, and passes its tests",
    async (template) => {
      const user = testUser();
      await user.output(["new", "my sample", "--template", template]);
      const folder = join(user.root, "my sample");
      expect(await user.json(["check", folder])).toMatchObject([
        { ok: true, name: "My sample", identifier: "com.example.my-sample", problems: [] },
      ]);
      expect(await user.output(["test", folder])).toMatch(/\d passed\.\n$/);
    },
  );

  test("outside the repository, its code is checked against the SDK's types", async () => {
    const user = testUser();
    await user.output(["new", "sample"]);
    const wrong = `import type { Tabext } from "@tabext/sdk";
      export const wrong = ({ net }: Tabext) => net.fetch(7);`;
    const tsc = [sourcePath("node_modules/typescript/bin/tsc"), "--skipDefaultLibCheck"];
    const cwd = user.folder("sample", { "wrong.ts": wrong });
    const { stdout } = spawnSync(process.execPath, tsc, { cwd, encoding: "utf8" });
    expect(stdout).toMatch(/^wrong\.ts\(2,\d+\): error TS2345: .*\n$/);
  });

  test("with no flags it makes a working default, whose config names a schema that is there", async () => {
    const user = testUser();
    await user.output(["new", "sample"]);
    await user.output(["install", "sample", "--yes"]);
    expect(await user.output(["expand", ";;hello"])).toBe("Hello, world!");
    const config = readFileSync(join(user.root, "sample/Config.yaml"), "utf8");
    expect(existsSync(join(user.root, "sample", /\$schema=(.*)/.exec(config)[1]))).toBe(true);
  });

  test("it leaves a folder that is in use alone", async () => {
    const user = testUser();
    const folder = user.folder("used", { "main.ts": "mine" });
    const { code, stderr } = await user.run(["new", folder]);
    expect([code, readFileSync(join(folder, "main.ts"), "utf8")]).toEqual([1, "mine"]);
    expect(stderr).toContain("is not empty");
  });
});

const CONFIG = `name: Sample
identifier: com.example.sample
main: main.ts
macros: [count, broken, get]
commands: [{ id: double, title: Double }]
snippets: [{ key: counted, expand: "{count}" }]`;

const MAIN = `import { defineExtension } from "@tabext/sdk";
export default defineExtension(({ macros, storage, commands, net }) => {
  macros.register("broken", () => {
    throw new Error("Oops");
  });
  macros.register("count", async () => {
    await storage.set("count", Number((await storage.get("count")) ?? 0) + 1);
    return String(await storage.get("count"));
  });
  macros.register("get", async (url) => (await net.fetch(url)).text());
  commands.register("double", ({ input }) => ({ value: Number(input) * 2 }));
});`;

describe("tabext test", () => {
  async function runTests(tests, main = MAIN) {
    const user = testUser();
    const kit = "expand, expandTemplate, expect, runCommand, stubFetch, test";
    const source = `import { ${kit} } from "@tabext/sdk/testing";\n${tests}`;
    const files = { "Config.yaml": CONFIG, "main.ts": main, "more/a.test.ts": source };
    const result = await user.run(["test", user.folder("sample", files)]);
    return { ...result, user, text: result.stdout + result.stderr };
  }

  test("each test starts afresh, and the user's own Tabext is not touched", async () => {
    const { code, text, user } = await runTests(`
      for (const title of ["one", "two"]) test(title, async () => {
        expect([await expand(";;counted"), await expand(";;counted")]).toEqual(["1", "2"]);
      });
      test("a command", async () => expect(await runCommand("double", 2)).toEqual({ value: 4 }));`);
    expect([code, text]).toEqual([0, expect.stringContaining("3 passed.")]);
    expect(existsSync(join(user.home, "data"))).toBe(false);
  });

  test("a failure gives exit 1, with the line of the test or of the extension", async () => {
    const { code, text } = await runTests(`test("wrong", async () => {
      expect(await expand(";;counted")).toBe("7");
    });
    test("throws", async () => void (await expandTemplate("{broken}")));
    test("right", () => expect(expandTemplate("{broken}")).rejects.toThrow("Oops"));`);
    expect(code).toBe(1);
    expect(text).toContain('Expected "1" to be "7"');
    expect(text).toContain("more/a.test.ts:3:");
    expect(text).toContain("main.ts:4:");
    expect(text).toContain("1 passed, 2 failed.");
  });

  test("a stub does not stand in for a permission", async () => {
    const { code, text } = await runTests(`test("denied", async () => {
      await stubFetch("http://localhost/", { body: "a" });
      await expandTemplate("{get:http://localhost/}");
    });`);
    expect([code, text]).toEqual([1, expect.stringContaining("permission network:localhost")]);
  });

  test("code that does not compile, and a file with no test, are failures", async () => {
    const broken = await runTests(`test("a", () => {})`, "\nconst = 1");
    expect([broken.code, broken.text]).toEqual([1, expect.stringContaining("main.ts:2:")]);
    const empty = await runTests("");
    expect([empty.code, empty.text]).toEqual([1, expect.stringContaining("no test")]);
  });
});

describe("tabext dev", () => {
  /** Gives what it has printed so far. */
  function develop(user, folder, env = {}) {
    const child = user.launch(["dev", folder], { env });
    const closed = new Promise((resolve) => child.on("close", resolve));
    onTestFinished(() => (child.kill(), closed));
    let text = "";
    child.stdout.on("data", (chunk) => (text += chunk));
    child.stderr.on("data", (chunk) => (text += chunk));
    return () => text;
  }

  test("it reloads on save, and shows logs and errors at the author's line", async () => {
    const user = testUser();
    const save = (body) =>
      user.folder("sample", {
        "Config.yaml": "name: Sample\nmain: main.ts",
        "main.ts": `type Unused = 1;\nexport default { activate() {\n${body}\n} };`,
      });
    await user.start();
    const printed = develop(user, save(`console.log("first")`));
    await expect.poll(printed).toContain("[info] first");
    await expect.poll(printed).toContain("first quit the running Tabext");

    save(`throw new Error("Oops")`);
    await expect.poll(printed).toMatch(/Oops\n.*main\.ts:3:/);
    save("\nconst = 1");
    await expect.poll(printed).toContain("main.ts:4:");
    save(`console.log("mended")`);
    await expect.poll(printed).toContain("mended");
    expect(JSON.stringify(await user.json(["list"]))).not.toContain("Sample");
  });

  test.skipIf(lacks(...SCREEN_PACKAGES))("what was last saved expands in a real app", async () => {
    const screen = await startScreen();
    onTestFinished(() => screen.stop());
    const user = testUser({ "config.json": {} });
    await user.output(["new", "sample"]);
    const printed = develop(user, "sample", screen.env);
    await expect.poll(printed).toContain("Try it in any app");
    const app = await screen.openGtk();
    await screen.type("!hello");
    await expect.poll(() => app.text()).toBe("Hello, world!");

    const main = readFileSync(join(user.root, "sample/main.ts"), "utf8");
    user.folder("sample", { "main.ts": main.replace("Hello", "Welcome") });
    await expect.poll(printed).toContain("Reloaded Sample");
    await screen.type(" !hello");
    await expect.poll(() => app.text()).toBe("Hello, world! Welcome, world!");
  });
});

test("tabext permissions shows recent use, and revokes and restores a permission", async () => {
  const user = testUser();
  const folder = user.folder("sample", {
    "Config.yaml": `${CONFIG}\npermissions: { env: [TZ] }`,
    "main.ts": `export default { activate: ({ macros, env }) => macros.register("get", env.get) };`,
  });
  await user.output(["install", folder, "--yes"]);
  const expand = () => user.run(["expand", "--template", "{get:TZ}"]);
  const permissions = (...flags) => user.json(["permissions", "com.example.sample", ...flags]);

  expect((await expand()).stdout).toBe("UTC");
  expect(await permissions("--revoke", "env:TZ")).toMatchObject({
    permissions: [{ permission: "env:TZ", revoked: true }],
    recentUse: [{ permission: "env:TZ", allowed: true }],
  });
  expect(await expand()).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--grant 'env:TZ'"),
  });
  await permissions("--grant", "env:TZ");
  expect((await expand()).stdout).toBe("UTC");
  expect((await user.run(["permissions", "com.example.sample", "--grant", "keys"])).code).toBe(1);
});
