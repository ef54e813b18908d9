import { Ajv } from "ajv";
import { afterEach, describe, expect, it, vi } from "vitest";
import { canonicalKey } from "../../host/packages/popclip/dialect.ts";
import { readExportedOptions } from "../../host/packages/popclip/exported-config.ts";
import { configSchema } from "../../sdk/schema/index.ts";
import { loadFiles } from "../support/packages.ts";

const loadYaml = (text, more = {}) => loadFiles({ "Config.yaml": text, ...more });
const manifestOf = async (text, more?) => (await loadYaml(text, more)).manifest;

afterEach(() => vi.unstubAllEnvs());

describe("the schema", () => {
  it("is valid JSON Schema, and judges a config as an editor would", () => {
    const validate = new Ajv({ allowUnionTypes: true, strictRequired: false }).compile(
      configSchema,
    );
    expect(validate({ name: "A", snippets: [{ key: "a", expand: "b" }] })).toBe(true);
    expect(validate({ name: "A", snippets: [{ expand: "b" }] })).toBe(false);
  });
});

describe("a snippet's way to be inserted", () => {
  it("reaches its item, and a faulty one costs only the field", async () => {
    const { manifest, problems } = await loadYaml(`name: Demo
snippets:
  - { key: good, expand: a, Insert: type, keyDelay: 5 }
  - { key: odd, expand: b, insert: above, key_delay: 201 }`);
    expect(manifest.items).toEqual([
      { key: "good", template: "a", insert: "type", keyDelay: 5 },
      { key: "odd", template: "b" },
    ]);
    expect(problems.map(({ severity, line, message }) => [severity, line, message])).toEqual([
      ["warning", 4, '"snippets[1].insert" must be one of auto, paste, type, so it is ignored.'],
      ["warning", 4, '"snippets[1].key_delay" must be <= 200, so it is ignored.'],
    ]);
  });
});

describe("keys", () => {
  it.each([
    [
      "stay visible",
      ["stayVisible", "StayVisible", "Stay Visible", "stay_visible", "STAY-VISIBLE"],
    ],
    ["applescript file", ["AppleScript File", "appleScriptFile", "applescript_file"]],
    ["identifier", ["id", "Extension Identifier", "Option Identifier"]],
    ["macos version", ["macOS Version", "macosVersion", "Required OS Version"]],
    ["popclip version", ["PopClip Version", "Required Software Version"]],
    ["capture html", ["captureHTML", "Pass HTML"]],
    ["options title", ["Options Title"]],
  ])("has one spelling for %s", (canonical, spellings) => {
    expect(spellings.map(canonicalKey)).toEqual(spellings.map(() => canonical));
  });

  it("are read in any spelling at every level, and values are left alone", async () => {
    const manifest = await manifestOf(
      `Extension Name: Demo
MAIN: main.ts
Sources: [{ Identifier: My_List, TITLE: Mine, scoped_only: true }]
snippets: [{ Key: Stay_Visible, Expand: x, Abbreviation: sv, wordBoundary: true, Follow Case: true }]`,
      { "main.ts": "" },
    );
    expect(manifest.sources).toEqual([{ id: "My_List", title: "Mine", scopedOnly: true }]);
    expect(manifest.items).toMatchObject([
      { key: "Stay_Visible", wordBoundary: true, followCase: true },
    ]);
  });

  it("that are unknown get a warning with their line, except in a PopClip extension", async () => {
    const text = "name: Demo\nurl: https://example.com\nsnipets: []\nversion: [odd]";
    const { problems } = await loadYaml(text.replace("\nversion: [odd]", ""));
    expect(problems).toMatchObject([
      { severity: "warning", line: 3, message: expect.stringContaining("snipets") },
    ]);
    expect((await loadFiles({ "Config.yaml": text }, "Demo.popclipext")).problems).toEqual([]);
  });
});

describe("localised strings", () => {
  const text = "name: { en: Colour, en-US: Color, pt-BR: Cor, zh-Hant: 顏色, zh hans: 颜色 }";

  it.each([
    ["C.UTF-8", "Colour"],
    ["en_US.UTF-8", "Color"],
    ["pt_PT.UTF-8", "Cor"],
    ["zh_TW.UTF-8", "顏色"],
    ["zh_CN.UTF-8", "颜色"],
    ["sv_SE.UTF-8", "Colour"],
  ])("follow the locale %s, while the identifier does not", async (locale, name) => {
    vi.stubEnv("LC_ALL", locale);
    expect(await manifestOf(text)).toMatchObject({ name, identifier: "Colour" });
  });

  it("need English", async () => {
    await expect(loadYaml("name: { fr: Couleur }")).rejects.toThrow('"name" needs an "en" entry');
  });
});

describe("a fault names its file, line and cause", () => {
  it.each([
    ["description: x", 'Config.yaml: The config needs "name"'],
    ["- a", "Config.yaml:1: The config must be a dictionary"],
    ["", "Config.yaml: The config is empty"],
    ["name: A\nname: B", 'Config.yaml:2:1: "name" stands twice'],
    ["name: A\nStayVisible: maybe", 'Config.yaml:2: "StayVisible" must be true or false'],
    [
      "name: A\nviews:\n  - id: a\n    title: [b]\n    script: c",
      ':4: "views[0].title" must be text',
    ],
    ["name: A\n\nmain: ../main.ts", ':3: The package has no file "../main.ts"'],
    ["name: A\nmacros: [a]", ':2: "macros" need code'],
    ["name: A\nscopes:\n- name: a\n- name: a", ':4: "a" is declared twice'],
    ["name: A\nidentifier: ../up", ':2: The identifier "../up" must be letters'],
    ["name: A\nidentifier: org.tabext.mine", "reserved"],
    ["name: org.tabext.mine", "reserved"],
    ["name: A\nversion: newest", ':2: "newest" is no version'],
    ["name: A\nsdk: '>=99'", ":2: It needs the SDK version >=99"],
    ["name: A\npermissions:\n  camera: true", ':3: The permission "camera" is unknown'],
    [
      "name: A\npermissions:\n  network:\n    - https://a.example/x",
      ':4: The permission "network:https',
    ],
    ["name: A\npermissions: ['files:read:notes']", "must name a path that starts with"],
    ["name: A\noptions:\n- { identifier: a, type: multiple }", ':3: The option "a" is a multiple'],
    ["name: A\noptions:\n- identifier: a\n  type: colour", ':4: "options[0].type" must be one of'],
  ])("%j", async (text, message) => {
    await expect(loadYaml(text)).rejects.toThrow(message);
  });

  it("also past the limits on names and permissions", async () => {
    const long = "a.".repeat(300);
    await expect(loadYaml(`name: ${long}`)).rejects.toThrow("limit of 200 characters");
    await expect(loadYaml(`name: A\npermissions: { network: ${long} }`)).rejects.toThrow(
      "limit of 500",
    );
    await expect(loadYaml(`name: A\npermissions: [${"keys,".repeat(201)}]`)).rejects.toThrow(
      "at most 200",
    );
  });

  it("also when the config is misnamed", async () => {
    await expect(loadFiles({ "config.yaml": "name: A" })).rejects.toThrow("It has config.yaml");
  });
});

describe("a snippet pack", () => {
  it("loses only its bad snippets, each named with its line", async () => {
    const { manifest, problems } = await loadYaml(`name: Pack
snippets:
  - { key: good, expand: fine }
  - key: neither
  - { key: both, expand: a, url: "https://example.com" }
  - key: braces
    expand: {date}
  - { key: pattern, expand: a, abbreviation: "(", regex: true }
  - just text
  - { key: literal, expand: "{date}", plain: true }`);
    expect(manifest.items).toMatchObject([{ template: "fine" }, { text: "{date}" }]);
    expect(problems.map(({ line }) => line)).toEqual([4, 5, 7, 8, 9]);
    expect(problems[2].message).toContain("put it in quotes");
  });

  it("with a flood of bad snippets is told of the first hundred", async () => {
    const { problems } = await loadYaml(`name: Pack\nsnippets: [${"1,".repeat(50_000)}]`);
    expect(problems).toHaveLength(101);
    expect(problems.at(-1).message).toBe("More problems are not shown.");
  });

  it("keeps numbers, dates and the like as they were typed", async () => {
    const { items, version } = await manifestOf(`name: Pack
version: 1.10
snippets:
  - key: 404
    expand: 007 # the agent
  - { key: no, expand: 2026-03-09 }
  - { key: True, expand: +1.50 }`);
    expect(version).toBe("1.10.0");
    expect(items.map(({ key, template }) => [key, template])).toEqual([
      ["404", "007"],
      ["no", "2026-03-09"],
      ["True", "+1.50"],
    ]);
  });
});

it("flattens and sorts permissions", async () => {
  const { permissions } = await manifestOf(`name: A
permissions:
  network: [api.example.com, "$option.host when mode=own"]
  files: { read: ~/Notes, write: [/tmp/out] }
  extensions: [org.tabext.ai]
  programs: true
  clipboard: true
  keys: false`);
  expect(permissions).toEqual([
    "clipboard",
    "extension:org.tabext.ai",
    "files:read:~/Notes",
    "files:write:/tmp/out",
    "network:$option.host when mode=own",
    "network:api.example.com",
    "programs:*",
  ]);
});

it("gives each type of option its default", async () => {
  const options = await readExportedOptions([
    { identifier: "a", type: "string" },
    { identifier: "b", type: "boolean" },
    { identifier: "c", type: "boolean", defaultValue: false },
    { identifier: "d", type: "multiple", values: [10, 20] },
    { identifier: "e", type: "multiple", values: ["x"], allowNone: true },
    { identifier: "f", type: "secret", defaultValue: "leak" },
  ]);
  expect(options.map(({ defaultValue }) => defaultValue)).toEqual(["", true, false, "10", "", ""]);
});

it.each([
  ["string", "2.50", "2.50"],
  ["string", "01234", "01234"],
  ["string", "+4712345678", "+4712345678"],
  ["string", "True", "True"],
  ["multiple, values: [1.10, 2]", "1.10", "1.10"],
  ["boolean", "off", false],
  ["boolean", "No", false],
  ["boolean", "0", false],
  ["boolean", "on", true],
])("keeps the default of a %s as it is meant: %s", async (type, written, value) => {
  const option = `{ identifier: a, type: ${type}, default value: ${written} }`;
  const { manifest, problems } = await loadYaml(`name: A\noptions: [${option}]`);
  expect([manifest.options[0].defaultValue, problems]).toEqual([value, []]);
});

it("warns of a boolean's default that is neither true nor false", async () => {
  const text = "name: A\noptions: [{ identifier: a, type: boolean, default value: of }]";
  expect((await loadYaml(text)).problems).toMatchObject([{ line: 2, severity: "warning" }]);
});

it("keeps control characters out of a name", async () => {
  expect((await manifestOf('name: "A\\e[2J\\nSignature: trusted"')).name).toBe(
    "A [2J Signature: trusted",
  );
});
