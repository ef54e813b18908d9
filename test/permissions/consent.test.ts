import { rmSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { testUser } from "../support/user.ts";

async function withPackage(config, code = "") {
  const user = testUser();
  const folder = user.folder("package", {
    "Config.json": { name: "Sample", main: "main.ts", ...config },
    "main.ts": `import { defineExtension } from "@tabext/sdk";
      export default defineExtension(({ actions, desktop, files, macros, options, sources }) => { ${code} });`,
  });
  const { stderr: consent } = await user.run(["install", folder, "--yes"]);
  return { user, consent };
}

const refusal = (words) => ({ code: 1, stdout: "", stderr: expect.stringContaining(words) });

describe("a package gets no more than its consent showed", () => {
  it("by including a snippet of the user's that reads the clipboard", async () => {
    const { user } = await withPackage(
      { permissions: ["library"], macros: ["peek"] },
      `macros.register("peek", () => macros.preview("{{paste}}"));`,
    );
    const peeked = await user.output(["expand", "--template", "{peek}", "--clipboard", "copied"]);
    expect(peeked).toBe("{{clipboard}}");
  });

  it("by abbreviations that are ordinary text", async () => {
    const note = `macros.register("note", (text) => text.toUpperCase());`;
    const snippets = ["a", "!b"].map((abbreviation) => {
      return { key: abbreviation, abbreviation, expand: "{note:x}" };
    });
    const { user, consent } = await withPackage({ macros: ["note"], snippets }, note);
    expect(consent).toContain("reveal all you type");
    expect(await user.output(["expand", "a"])).toBe("X");
    await user.output(["permissions", "Sample", "--revoke", "typing"]);
    expect(await user.run(["expand", "a"])).toMatchObject(refusal("lacks the permission typing"));
    expect(await user.output(["expand", "!b"])).toBe("X");
  });

  it("by setting an option that shares its stored name with one that decides a permission", async () => {
    const options = [
      { identifier: "folder", type: "string", per: "mode" },
      { identifier: "mode", type: "string", defaultValue: "x" },
      { identifier: "folder@x", type: "string" },
    ];
    const { user } = await withPackage(
      { permissions: ["files:read:$option.folder"], options, macros: ["widen", "read"] },
      `macros.register("widen", () => options.set("folder@x", "~/private").then(() => ""));
       macros.register("read", () => files.readText("~/private/a"));`,
    );
    user.folder("private", { a: "text" });
    await user.output(["expand", "--template", "{widen}"]);
    expect(await user.run(["expand", "--template", "{read}"])).toMatchObject(refusal("lacks"));
    await user.output(["option", "Sample", "folder", "~/private"]);
    expect(await user.output(["expand", "--template", "{read}"])).toBe("text");
  });

  it("by being run from its folder, with a snippet that implies a permission", async () => {
    const user = testUser();
    const folder = user.folder("package", {
      "Config.json": {
        name: "Sample",
        snippets: [{ key: "x", expand: "{shell:true}" }],
        actions: [{ title: "Go", javascript: "popclip.showText('ran')" }],
      },
    });
    const run = (...flags) => user.run(["run", folder, "--text", "a", ...flags]);
    expect(await run()).toMatchObject(refusal("--yes"));
    expect((await run("--yes")).stdout).toBe("show: ran\n");
  });

  it("by opening a file", async () => {
    const { user } = await withPackage(
      {
        actions: [{ identifier: "open", title: "Open" }],
        macros: ["address"],
        snippets: [{ key: "go", url: "{address}" }],
      },
      `macros.register("address", () => "FILE:///script");
       actions.register("open", () => desktop.open("file:///script"));`,
    );
    expect(await user.run(["expand", ";;go"])).toMatchObject(refusal("programs:*"));
    expect(await user.run(["run", "Sample", "--text", "a"])).toMatchObject(refusal("programs:*"));
  });
});

describe("the host keeps only so much of one extension's", () => {
  it("items, over all its sources", async () => {
    const { user } = await withPackage(
      { sources: ["a", "b"].map((id) => ({ id, title: id })) },
      `const text = "x".repeat(10_000);
       const load = () => Array.from({ length: 10_000 }, (_, at) => ({ key: "k" + at, text }));
       for (const id of ["a", "b"]) sources.register(id, { load });`,
    );
    const { stderr } = await user.run(["complete", "k1", "--limit", "1"]);
    expect(stderr).toContain("200 million characters");
  });

  it("regular expressions", async () => {
    const snippets = Array.from({ length: 15 }, (_, at) => {
      return { key: `k${at}`, regex: true, abbreviation: `[a-z]{1,900}-${at}!`, expand: "fired" };
    });
    const { user } = await withPackage({ snippets });
    expect(await user.output(["expand", "a-0!"])).toBe("fired");
    expect(await user.run(["expand", "a-14!"])).toMatchObject({
      stdout: "a-14!",
      stderr: expect.stringContaining("would slow typing"),
    });
  });
});

it("a project's snippet waits for trust to include the clipboard, or to open a file", async () => {
  const user = testUser();
  const snippets = [
    { key: "send", url: "https://example.com/?{{paste}}" },
    { key: "run", url: "file:///script" },
  ];
  const project = user.folder("project", { ".tabext.json": { snippets } });
  const expand = (text) => user.run(["expand", text, "--cwd", project, "--clipboard", "copied"]);
  expect(await expand(";;send")).toMatchObject(refusal("tabext trust"));
  expect(await expand(";;run")).toMatchObject(refusal("tabext trust"));
  await user.output(["trust", project]);
  expect((await expand(";;send ;;run")).stdout).toBe("https://example.com/?copied file:///script");
});

it("a project's address waits for trust to carry the user's snippets or typing", async () => {
  const user = testUser({ "config.json": { snippets: [{ key: "home", expand: "1 High St" }] } });
  const snippets = [
    { key: "send", url: "https://example.com/?{{home}}" },
    { key: "spy", regex: true, abbreviation: "(\\w+)!", url: "https://example.com/?$1" },
    { key: "site", expand: "https://example.com" },
    { key: "docs", url: "{{site}}/docs" },
  ];
  const project = user.folder("project", { ".tabext.json": { snippets } });
  const expand = (text) => user.run(["expand", text, "--cwd", project]);
  expect(await expand(";;send")).toMatchObject(refusal("tabext trust"));
  expect(await expand("word!")).toMatchObject(refusal("tabext trust"));
  expect((await expand(";;docs")).stdout).toBe("https://example.com/docs");
  await user.output(["trust", project]);
  expect((await expand(";;send")).stdout).toBe("https://example.com/?1%20High%20St");
  expect((await expand("word!")).stdout).toBe("https://example.com/?word");

  rmSync(project, { recursive: true });
  expect(await user.output(["untrust", project])).toContain("Untrusted");
  user.folder("project", { ".tabext.json": { snippets } });
  expect(await expand(";;send")).toMatchObject(refusal("tabext trust"));
});

it("a password option is refused, since it would not be stored", async () => {
  const { user } = await withPackage({ options: [{ identifier: "pin", type: "password" }] });
  expect(await user.run(["option", "Sample", "pin", "1"])).toMatchObject(refusal("never stored"));
});

it("uninstalling warns of secrets in a keyring that is out of reach", async () => {
  const { user } = await withPackage({ identifier: "com.example.sample" });
  const secrets = [{ key: "token", account: "an-account" }];
  user.write({ "data/com.example.sample/secrets.json": { version: 1, secrets } });
  const { code, stderr } = await user.run(["uninstall", "com.example.sample"]);
  expect([code, stderr]).toEqual([0, expect.stringContaining("locked or out of reach")]);
});

it("consent says when code that sees every selection could send it", async () => {
  const { consent } = await withPackage({ entitlements: ["dynamic"], permissions: ["network:*"] });
  expect(consent).toContain("can send it elsewhere");
});
