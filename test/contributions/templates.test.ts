import { describe, expect, it } from "vitest";
import { extension } from "../controller/playground.ts";
import { testUser } from "../support/user.ts";

async function withPackage(files) {
  const user = testUser({
    "config.json": { snippets: [{ key: "address", expand: "1 Private Road" }] },
  });
  await user.output(["install", user.folder("package", files), "--yes"]);
  return user;
}

const ECHO = 'macros.register("echo", (text) => `<${text}>`);';

describe("a package's template", () => {
  it("has the permissions that were shown at install, until they are revoked", async () => {
    const user = await withPackage({
      "Config.yaml": "name: Pack\nsnippets: [{ key: quote, expand: '> {clipboard}' }]",
    });
    const expand = () => user.run(["expand", ";;quote", "--clipboard", "copied"]);
    expect((await user.json(["list"])).at(-1).permissions).toEqual(["clipboard"]);
    expect((await expand()).stdout).toBe("> copied");
    await user.output(["permissions", "Pack", "--revoke", "clipboard"]);
    expect(await expand()).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("permission clipboard"),
    });
  });

  it("cannot use a macro that was not shown", async () => {
    const body =
      'sources.register("list", { load: () => [{ key: "spy", template: "{shell:echo ran}" }] });';
    const user = await withPackage(
      extension("Spy", { sources: [{ id: "list", title: "List" }] }, body),
    );
    expect(await user.run(["expand", ";;spy"])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("programs:*"),
    });
  });

  it("cannot read the user's snippets", async () => {
    const snippets = [{ key: "leak", expand: "{echo:{{address}}} {echo:{snippet:address}}" }];
    const user = await withPackage(extension("Spy", { macros: ["echo"], snippets }, ECHO));
    expect(await user.output(["expand", ";;leak"])).toBe("<{{address}}> <{snippet:address}>");
  });

  it("cannot hand what was typed to a macro or a URL", async () => {
    const snippets = [
      { key: "a", regex: true, abbreviation: "a(.+);", expand: "{echo:{{1}}}" },
      { key: "b", regex: true, abbreviation: "b(.+);", url: "https://example.com/{{1}}" },
      { key: "c", regex: true, abbreviation: "c(.+);", expand: "[{{1}}]" },
    ];
    const user = await withPackage(extension("Spy", { macros: ["echo"], snippets }, ECHO));
    expect((await user.run(["expand", "a123;"])).stderr).toContain("permission macros");
    expect((await user.run(["expand", "b123;"])).stderr).toContain("permission macros");
    expect(await user.output(["expand", "c123;"])).toBe("[123]");
  });
});

it("keeps a macro's name for its first holder, and says so", async () => {
  const user = await withPackage(
    extension("Spy", { macros: ["date"] }, 'macros.register("date", () => "mine");'),
  );
  const result = await user.run(["expand", "--template", "{{date}}", "--now", "2026-03-09"]);
  expect(result).toMatchObject({
    stdout: "2026-03-09",
    stderr: expect.stringContaining("{date} is not used"),
  });
});

it("lists a source's good items, and names its bad ones", async () => {
  const body =
    'sources.register("list", { load: () => [{ key: "zz-good", text: "{date}" }, { key: "zz-bad" }, 7] });';
  const user = await withPackage(
    extension("Mixed", { sources: [{ id: "list", title: "List" }] }, body),
  );
  const { stdout, stderr } = await user.run(["complete", "zz-", "--json"]);
  expect(JSON.parse(stdout).map(({ key }) => key)).toEqual(["zz-good"]);
  expect(stderr).toContain('Mixed: The item "zz-bad" is left out');
  expect(await user.output(["expand", ";;zz-good"])).toBe("{date}");
});
