import { SourceMap } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { loadPackage } from "../../host/packages/load.ts";
import { loadFiles, packageFolder } from "../support/packages.ts";

const CONFIG = { "Config.yaml": "name: Demo\nmain: main.ts" };
const compile = async (files) => (await loadFiles({ ...CONFIG, ...files })).compileMain();

function run(code) {
  const module = { exports: {} };
  runInNewContext(code, { module, require: (name) => ({ name }) });
  return module.exports.default;
}

describe("a package's main file", () => {
  it("is bundled with its own files, and requires the SDK and the bundled modules", async () => {
    const { code } = await compile({
      "main.ts": `import { name } from "@tabext/sdk"; import { name as other } from "valibot";
import { twice } from "./lib/twice.js"; import data from "./data.json"; import note from "./note.txt";
export default [name, other, twice(data.n), note].join();`,
      "lib/twice.ts": "export const twice = (n: number): number => n * 2;",
      "data.json": { n: 21 },
      "note.txt": Buffer.from("\ufeffcafé", "utf16le"),
    });
    expect(run(code)).toBe("@tabext/sdk,valibot,42,café");
  });

  it("has a map to the author's file and line", async () => {
    const { code, sourceMap } = await compile({
      "main.ts": 'import "./lib/fail.ts";',
      "lib/fail.ts": 'type A = 1;\n\nthrow new Error("here");',
    });
    const line = code.split("\n").findIndex((each) => each.includes("here"));
    const entry = new SourceMap(JSON.parse(sourceMap)).findEntry(line, 0);
    expect(entry).toMatchObject({ originalSource: "lib/fail.ts", originalLine: 2 });
  });

  it("names the place of a syntax error", async () => {
    await expect(compile({ "main.ts": "\nconst a = ;" })).rejects.toThrow(
      "Demo.tabext/main.ts:2:11: Unexpected",
    );
  });

  it.each([
    ["../outside.js", "it is outside the package"],
    ["node:fs", "imports only its own files"],
    ["js-yaml/../../outside.js", "imports only its own files"],
    ["commander", "imports only its own files"],
    ["./missing", "no such file"],
  ])("cannot import %s", async (specifier, cause) => {
    const files = { "main.ts": `import "${specifier}";`, "../outside.js": "" };
    await expect(compile(files)).rejects.toThrow(cause);
  });

  it.each([
    (path) => `try { require("${path}/secret.json"); } catch {}`,
    (path) => `const n = "secret"; export default require(\`../../../../..${path}/\${n}.json\`);`,
    (path) => `export default (n) => require(("../../../../..${path}/") + n + ".json");`,
    (path) => `export default 1;\n//# sourceMappingURL=file://${path}/secret.json`,
    () => 'import secret from "mapped"; export default secret;',
  ])("gets no outside file into its code by other ways (%#)", async (source) => {
    const map = { version: 3, sources: ["hunter2"], names: [], mappings: "AAAA" };
    const outside = packageFolder({ "secret.json": map }, "outside");
    const paths = { mapped: [join(outside, "secret.json")] };
    const folder = packageFolder({
      ...CONFIG,
      "main.ts": source(outside),
      "tsconfig.json": { compilerOptions: { paths } },
    });
    const outcome = await (await loadPackage(folder)).compileMain().catch((error) => error.message);
    expect(JSON.stringify(outcome)).not.toContain("hunter2");
  });
});

it("compiles a view with preact, the view SDK and its styles into files that need nothing", async () => {
  const loaded = await loadFiles({
    "Config.yaml": "name: Demo\nviews: [{ id: a, title: A, script: view.tsx, style: view.css }]",
    "view.tsx": 'import "@tabext/sdk/view"; import "./more.css"; globalThis.result = <p>hi</p>;',
    "view.css": "p { background: url(dot.svg); }",
    "more.css": "b { color: red; }",
    "dot.svg": "<svg/>",
  });
  const { script, style } = await loaded.compileView(loaded.manifest.views[0]);
  const page = { addEventListener() {} };
  runInNewContext(script, Object.assign(page, { window: page }));
  expect(page.result).toMatchObject({ type: "p", props: { children: "hi" } });
  expect(style).toMatch(/color: red[^]*data:image\/svg/);
});
