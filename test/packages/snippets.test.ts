import fc from "fast-check";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";
import { compileAll } from "../../host/packages/compile/package-code.ts";
import { loadPackage, toPackage } from "../../host/packages/load.ts";
import { PackageError } from "../../host/packages/package-error.ts";
import { looksLikeSnippet } from "../../host/packages/snippet/marker.ts";
import { readSnippetSource } from "../../host/packages/source.ts";
import { loadFiles, savedFile } from "../support/packages.ts";

const loadSnippet = async (text) => toPackage(await readSnippetSource(text));

const PACK =
  "#tabext\nname: My pack\nsnippets:\n  - key: hi\n    expand: |\n      Hello\n        there\n";
const PYTHON = "# #popclip\n# name: Shout\n# interpreter: python3\nif True:\n    print('HI')\n";

const indent = (text) => text.replace(/^(?=.)/gm, "    ");
const WEB_FORMS = {
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "a common indent": indent,
  "an indent that the first line has lost": (text) => indent(text).trimStart(),
  "blank lines before it": (text) => `\u200b\n  \n${text}`,
  "a Markdown fence": (text) => `\`\`\`yaml\n${text}\`\`\`\n`,
  "all of these": (text) => indent(text).replaceAll(" ", "\u00a0").replaceAll("\n", "\r\n"),
};

describe("a snippet", () => {
  it("with a name and snippets is a whole pack, identified by its name", async () => {
    expect((await loadSnippet(PACK)).manifest).toMatchObject({
      format: "tabext",
      identifier: "My pack",
      main: undefined,
      items: [{ key: "hi", template: "Hello\n  there\n" }],
    });
  });

  it.each(Object.entries(WEB_FORMS))("from a web page may have %s", async (_title, spoil) => {
    for (const text of [PACK, PYTHON]) {
      expect(looksLikeSnippet(spoil(text))).toBe(true);
      expect((await loadSnippet(spoil(text))).revision).toBe((await loadSnippet(text)).revision);
    }
  });

  it.each([
    "#popclip\nname: A\nurl: https://example.com/***",
    "# PopClip extension that searches\n{ name: A, url: 'https://example.com/***' }",
    '#POPCLIP\n{"name": "A", "url": "https://example.com/***"}',
  ])("may be written as %j", async (text) => {
    const { manifest } = await loadSnippet(text);
    expect(manifest).toMatchObject({
      format: "popclip",
      actions: { list: [{ behavior: { type: "url" } }] },
    });
  });

  it.each([
    [
      "// #popclip\n// { name: A, lang: js }\nreturn 1;",
      { type: "code", script: { file: "Config.js" } },
    ],
    [
      "// #popclip\n// name: A\n// language: typescript\nreturn 1 as 1;",
      { script: { file: "Config.ts" } },
    ],
    ["-- #popclip\n-- name: A\n-- language: applescript\nbeep", { type: "applescript" }],
    ["#!/bin/sh\n# A comment\n# #popclip\n# name: A\necho hi", { type: "shell" }],
    [PYTHON, { type: "shell", interpreter: ["python3"] }],
  ])("in code form, %j, is its own script", async (text, behavior) => {
    expect((await loadSnippet(text)).manifest.actions.list).toMatchObject([{ behavior }]);
  });

  it("with a shebang can be run from its folder", async () => {
    const { folder } = await loadSnippet("#!/bin/sh\n# #popclip\n# name: A\necho hi");
    expect(statSync(join(folder, "Config")).mode & 0o100).toBe(0o100);
  });

  it("that imports the SDK is its own main file", async () => {
    const text =
      '// #tabext\n// name: A\n// macros: [a]\nimport { defineExtension } from "@tabext/sdk";\nexport default defineExtension((_: unknown) => {});';
    const loaded = await loadSnippet(text);
    expect(loaded.manifest).toMatchObject({ entry: "Config.ts", actions: { list: [] } });
    expect((await loaded.compileMain()).code).toContain('require("@tabext/sdk")');
  });

  it.each([
    ["name: A", "snippet:1: There is no #tabext or #popclip line"],
    ["#tabext\ndescription: x", 'snippet: The config needs "name"'],
    ["// #popclip\n// name: A\nreturn 1;", "The header does not say what the code is"],
    ["// #popclip\n// name: A\n// language: ruby\n1", "snippet:3: The language must be"],
    [
      "// Licence\n// #popclip\n// name: A\n// name: B\n1",
      'snippet:4:4: "name" stands twice, on lines 3 and 4',
    ],
    ["#popclip\nname: A\nshell script file: other.sh", "other.sh"],
  ])("that is faulty, %j, says what is wrong", async (text, message) => {
    await expect(loadSnippet(text)).rejects.toThrow(message);
  });

  it("in a file keeps a no-break space that its author typed", async () => {
    const path = savedFile(
      "french.yaml",
      "#tabext\nname: A\nsnippets: [{ key: a, expand: Oui\u00a0! }]",
    );
    expect((await loadPackage(path)).manifest.items[0].template).toBe("Oui\u00a0!");
  });

  it("in a file is named by that file in messages", async () => {
    const path = savedFile("Mine.popcliptxt", "#popclip\nname: [A]");
    await expect(loadPackage(path)).rejects.toThrow(`${path}:2: "name" must be text`);
  });
});

it("reads Config.js as a module, unless its header names a language and no module", async () => {
  const actionsOf = async (header) => {
    const files = { "Config.js": `// #popclip\n// name: A\n${header}exports.action = () => 1;` };
    return (await loadFiles(files, "A.popclipext")).manifest.actions;
  };
  expect((await actionsOf("")).provided.module).toBe("Config.js");
  expect((await actionsOf("// language: js\n// module: true\n")).provided.module).toBe("Config.js");
  expect((await actionsOf("// language: js\n")).provided).toBeUndefined();
});

it("takes no ordinary selection for a snippet", () => {
  const texts = [
    "#popclip",
    "I like #popclip\nname: x",
    "#popclipper\nname: x",
    "Text\n#tabext\nname: x",
  ];
  expect(texts.filter(looksLikeSnippet)).toEqual([]);
});

it("loads any header or refuses it with a cause", async () => {
  const pieces = [
    "\n",
    " ",
    "\u00a0",
    "// ",
    "# ",
    "name: ",
    "A",
    "language: js",
    "[",
    "&a ",
    "*a",
    "- ",
    ": ",
    "snippets:",
    "7",
  ];
  const start = fc.constantFrom("#tabext\n", "// #popclip\n// ", "#tabext\nname: A\n");
  const property = fc.asyncProperty(
    start,
    fc.array(fc.constantFrom(...pieces)),
    async (head, rest) => {
      const outcome = await loadSnippet(head + rest.join("")).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(PackageError);
      else expect(outcome.manifest.identifier).not.toBe("");
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

it("loads and compiles every example of the manual, with no warning", async () => {
  const manual = readFileSync(sourcePath("docs/packages.md"), "utf8");
  const examples = Array.from(manual.matchAll(/```(?:yaml|ts)\n([^]+?)```/g), ([, text]) => text);
  expect(examples).toHaveLength(4);
  for (const example of examples) {
    const { manifest, problems, readFiles } = await loadSnippet(example);
    await compileAll(manifest, await readFiles());
    expect(problems).toEqual([]);
  }
});

it("an entitlement named like a member of every object grants nothing", async () => {
  const config = "#popclip\nname: A\nentitlements: [constructor]\njavascript: return 1";
  expect((await loadSnippet(config)).manifest.permissions).toEqual([]);
});

it("reads the kind of a permission in any letter case, and keeps that of its target", async () => {
  const config = "#tabext\nname: A\npermissions: { Clipboard: true, Files: { Read: [~/Notes] } }";
  expect((await loadSnippet(config)).manifest.permissions).toEqual([
    "clipboard",
    "files:read:~/Notes",
  ]);
});
