// Mistakes that would otherwise pass in silence.
import fc from "fast-check";
import { readFileSync, readlinkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Configuration } from "../../host/config/configuration.ts";
import { describeRepeatedYamlKey, findRepeatedJsonKeys } from "../../sdk/shared/syntax-faults.ts";
import { testUser } from "../support/user.ts";

async function problemsOf(content) {
  const { problems } = await testUser({ "config.json": content }).json(["doctor"]);
  return problems.map(({ line, message }) => `${line}: ${message}`);
}

describe("a key that stands twice", () => {
  it.each([
    ["app_snippets", "app_snippets"],
    ["Snippets", "snippets"],
  ])("as %s and %s is reported, and the file is used but not edited", async (first, last) => {
    const text = `{\n"${first}": [],\n"trigger": "!!",\n"${last}": []\n}`;
    const { home } = testUser({ "config.json": text });
    const configuration = new Configuration(home);
    configuration.declare([], [last]);
    await configuration.reload();
    const message = `"${last}" stands twice, on lines 2 and 4, but can have only one value.`;
    expect(configuration.problems).toMatchObject([{ line: 4, message }]);
    expect(configuration.trigger).toBe("!!");
    await expect(configuration.edit([{ path: [last, 0], value: {} }])).rejects.toThrow(message);
    expect(readFileSync(join(home, "config.json"), "utf8")).toBe(text);
  });

  it("is found in any object, and never in a string, a comment or another object", () => {
    const noise = fc.constantFrom("", '/* "a": { */', '// "a": }\n', "\r\n");
    const value = fc.constantFrom("1", '"\\"a\\": \\\\"', '{"a": {"b": 1}, "b": [{"a": 1}]}');
    const key = fc.constantFrom('"a"', '"\\u0061"', '"b"', '"c:{"');
    const members = fc.array(fc.tuple(noise, key, value), { maxLength: 4 });
    const property = fc.property(members, (all) => {
      const text = `[{${all.map(([gap, name, json]) => `${gap}${name}${gap}:${json}`).join(",")}}]`;
      const names = new Set(all.map(([, name]) => JSON.parse(name)));
      expect(findRepeatedJsonKeys(text)).toHaveLength(all.length - names.size);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each([
    ["- key: a\n  inner:\n    key: b\n  key: c", 4, 3, '"key" stands twice, on lines 1 and 4'],
    ["a: 1\r\n'a': 2", 2, 1, '"a" stands twice, on lines 1 and 2'],
    ["x: { a: 1, a: 2 }", 1, 12, '"a" stands twice, on line 1'],
  ])("in the YAML %j has both its places", (text, line, column, message) => {
    expect(describeRepeatedYamlKey(text, line, column).message).toContain(message);
  });

  it.each([
    ["Config.json", '{\n"name": "A",\n"name": "B"\n}', 0],
    ["Config.yaml", "version: 1.0.0\nname: A\nName: B", 0],
    ["Config.yaml", "version: 1.0.0\nname: A\nname: B", 1],
    [
      "Config.plist",
      "<dict>\n<key>name</key><string>A</string>\n<key>name</key><string>B</string></dict>",
      0,
    ],
  ])("in a package's %s is reported: %j", async (file, text, code) => {
    const user = testUser();
    const result = await user.run(["check", user.folder("A.tabext", { [file]: text })]);
    expect(result.stdout + result.stderr).toMatch(/"name" stands twice, on lines 2 and 3/i);
    expect(result.code).toBe(code);
  });

  it.each([
    ["a.json", '{\n"one": { "prefix": "a", "body": "A" },\n"one": { "prefix": "b", "body": "B" }}'],
    ["a.yml", "matches:\n- replace: A\n  replace: B\n  trigger: b"],
  ])("in an imported %s is listed", async (file, text) => {
    const user = testUser();
    const report = await user.json(["import", join(user.folder("in", { [file]: text }), file)]);
    expect(report).toMatchObject({
      imported: 1,
      skipped: [{ reason: expect.stringContaining("lines 2 and 3") }],
    });
  });
});

it("two snippets with one key get a warning, unless one is for an app", async () => {
  const snippet = '{ "key": "a", "expand": "A" }';
  const text = `{"app_snippets": [{ "app_name": "x", "snippets": [${snippet}] }],
    "snippets": [${snippet},\n${snippet}]}`;
  expect(await problemsOf(text)).toEqual(['3: An earlier snippet has the key "a" too.']);
});

it("a key that nothing reads gets a warning, with what may have been meant", async () => {
  const config = {
    $schema: "",
    _comment: "",
    custom_providers: [],
    snipets: [],
    bar: "off",
    colour: "red",
    settings: { font_sise: 20, trigger: "!!" },
  };
  expect((await problemsOf(config)).map((each) => each.replace(/^\d+: /, ""))).toEqual([
    'Nothing reads "snipets" at the top level, so it is ignored. Did you mean "snippets"?',
    'Nothing reads "bar" at the top level, so it is ignored. It belongs in "settings".',
    'Nothing reads "colour" at the top level, so it is ignored.',
    '"font_sise" is no setting of Tabext, so it is ignored. Did you mean "font_size"?',
    '"trigger" is no setting of Tabext, so it is ignored. It belongs at the top level.',
  ]);
});

it("a config.json that links to nothing is reported, and a start leaves it alone", async () => {
  const user = testUser();
  const [path, target] = [join(user.home, "config.json"), join(user.root, "unmounted/config.json")];
  symlinkSync(target, path);
  await user.start();
  const { problems } = JSON.parse((await user.run(["doctor", "--json"])).stdout);
  expect(problems).toMatchObject([{ message: `It is a link to ${target}, which does not exist.` }]);
  expect(readlinkSync(path)).toBe(target);
});
