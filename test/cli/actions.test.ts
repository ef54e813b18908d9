import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";
import { testUser } from "../support/user.ts";

const yaml = (text) => ({ "Config.yaml": `name: Test\n${text}` });

describe("tabext actions and run", () => {
  it("offer the basics in the user's order, and run them by any name", async () => {
    const user = testUser({
      "config.json": { settings: { action_order: ["org.tabext.basics/4"] } },
    });
    const offered = await user.json(["actions", "--text", "see example.com"]);
    expect(offered[0]).toEqual({ extension: "org.tabext.basics", action: "4", title: "Paste" });
    expect(offered[1].title).toBe("Open Link");
    expect(offered.map(({ title }) => title)).toEqual(
      expect.arrayContaining(["Open Link", "Search", "Cut", "Copy", "Save as snippet"]),
    );

    const run = async (...args) =>
      (await user.json(["run", "org.tabext.basics", "--text", "see example.com", ...args])).effects;
    expect(await run()).toEqual([{ type: "open", value: "https://example.com" }]);
    expect(await run("--action", "Copy")).toEqual([{ type: "copy", value: "see example.com" }]);
    expect(await run("--action", "1", "--option", "engine=example.org/find")).toEqual([
      { type: "open", value: "https://example.org/find?q=see%20example.com" },
    ]);
  });

  it("run a shell script that is not installed only with consent", async () => {
    const user = testUser();
    const folder = user.folder(
      "Test.popclipext",
      yaml("shell script: printf ran\nafter: paste-result"),
    );
    const refused = await user.run(["run", folder, "--text", "x"]);
    expect(refused).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("full rights"),
    });
    expect(await user.output(["run", folder, "--yes"], { input: "x" })).toBe("paste: ran\n");
    const unknown = await user.run(["run", folder, "--text", "x", "--yes", "--action", "7"]);
    expect(unknown).toMatchObject({ code: 1, stderr: expect.stringContaining('no action "7"') });
  });
});

describe("tabext conformance", () => {
  it("counts by cause, runs no shell script, and denies the network", async () => {
    const user = testUser();
    const packages = {
      Good: "javascript: return JSON.parse(popclip.input.text) + '!'\nafter: paste-result",
      Throws: "javascript: throw new Error('always')",
      Online: "javascript: throw new Error('ran')\nentitlements: [network]",
      Shell: "shell script: touch ~/ran",
      Missing: "shell script: x\ninterpreter: no-such-language",
      Broken: "url: [",
    };
    for (const [name, text] of Object.entries(packages))
      user.folder(`all/sub/${name}.popclipext`, yaml(text));
    const report = await user.json(["conformance", "all"]);
    expect(report).toMatchObject({
      packages: 6,
      loaded: 5,
      runHere: 4,
      online: 1,
      obstacles: { "needs no-such-language, which is not installed": 1 },
    });
    expect(report.offlineActions).toEqual({ JavaScript: { ran: 1, failed: 1 } });
    expect(report.findings[0].loadError).toMatch(/Broken.popclipext\/Config.yaml:\d/);
    expect(() => readFileSync(`${user.root}/ran`)).toThrow("ENOENT");
  });
});

describe("the manual", () => {
  const page = readFileSync(sourcePath("docs/actions.md"), "utf8");
  const examples = [...page.matchAll(/```(?:yaml|js)\n([^`]*)```\n\nOn `(.*?)`.*prints: `(.*?)`/g)];

  it("has examples that do what it says", async () => {
    expect(examples).toHaveLength(4);
    const user = testUser();
    for (const [, snippet, text, printed] of examples) {
      const folder = user.folder("snippets", { "example.popcliptxt": snippet });
      expect(
        await user.output(["run", `${folder}/example.popcliptxt`, "--text", text, "--yes"]),
      ).toBe(`${printed}\n`);
    }
  });
});

describe("checking a snippet that could never run", () => {
  async function check(text) {
    const user = testUser();
    const folder = user.folder("snippets", { "a.popcliptxt": text });
    const { stdout } = await user.run(["check", "a.popcliptxt", "--json"], { cwd: folder });
    return JSON.parse(stdout)[0];
  }

  it("names the line of a fault in its JavaScript", async () => {
    const header = "// #popclip\n// { name: A, language: js }\n";
    expect(await check(`${header}await sleep(1);\nreturn 1 +* 2;\n`)).toMatchObject({
      ok: false,
      problems: [expect.stringContaining("Line 4 of its JavaScript")],
    });
  });

  it("names an interpreter that is missing", async () => {
    expect(
      await check("#popclip\nname: A\nshell script: x\ninterpreter: /bin/absent"),
    ).toMatchObject({
      ok: true,
      runsHere: false,
      problems: ["It needs absent, which is not installed."],
    });
  });
});
