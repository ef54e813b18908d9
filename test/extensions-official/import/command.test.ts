import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { testUser } from "../../support/user.ts";
import { libraryOf } from "../snippets/support/library.ts";
import { SAMPLES } from "./samples.ts";

function withFiles(files, home = {}) {
  const user = testUser({ "config.json": {}, ...home });
  const folder = user.folder("from", files);
  const expand = (...args) => user.output(["expand", ...args]);
  return { user, folder, expand };
}

/** JSON is YAML too. */
const espanso = (...matches) => ({ matches });
const variable = (name, type, params) => ({ name, type, params });
const running = (trigger, type, params, ...others) => ({
  trigger,
  replace: "{{out}}",
  vars: [...others, variable("out", type, params)],
});

describe("commands in an import", () => {
  it("need consent, while the rest comes in without", async () => {
    const { user, folder, expand } = withFiles({
      "a.yml": espanso(
        { trigger: ":a", replace: "a" },
        running(":run", "shell", { cmd: "echo ran" }),
      ),
      "config.json": { custom_providers: [{ id: "p", command: "echo listed" }] },
    });
    const reason = expect.stringContaining("--yes");
    expect(await user.json(["import", folder])).toMatchObject({
      imported: 1,
      skipped: [
        { name: ":run", reason },
        { name: "@p", reason },
      ],
    });
    expect(await expand(":run")).toBe(":run");

    expect((await user.json(["import", folder, "--yes"])).imported).toBe(2);
    expect(await expand(":run")).toBe("ran");
    expect(await user.json(["complete", "@p "])).toMatchObject([{ text: "listed" }]);
    expect((await user.json(["import", folder, "--yes"])).imported).toBe(0);
  });

  it("get values as data, in any quotes, and keep their own braces", async () => {
    const clip = variable("clip", "clipboard");
    const cmd = `date=x; printf '%s|' {{clip}} "{{clip}}" '{{clip}}' "$ESPANSO_CLIP" \${date} '\\{'`;
    const { user, folder, expand } = withFiles({
      "a.yml": espanso(
        running(":sh", "shell", { cmd }, clip),
        running(
          ":arg",
          "script",
          { args: ["sh", "%CONFIG%/match/packages/p/echo.sh", "<{{clip}}>"] },
          clip,
        ),
        running(":code", "script", { args: ["python", "-c", "print('{{clip}}')"] }, clip),
      ),
      "echo.sh": 'printf %s "$1"',
    });
    const { skipped } = await user.json(["import", folder, "--yes"]);
    expect(skipped).toEqual([{ name: ":code", reason: expect.stringContaining("script's code") }]);
    const text = `'"; $(touch ${folder}/made) *`;
    expect(await expand(":sh", "--clipboard", text)).toBe(`${`${text}|`.repeat(4)}x|\\{|`);
    expect(await expand(":arg", "--clipboard", text)).toBe(`<${text}>`);
    expect(existsSync(join(folder, "made"))).toBe(false);
  });
});

describe("an espanso folder", () => {
  it("shares global variables, follows imports, and leaves out what espanso does", async () => {
    const { user, folder, expand } = withFiles({
      "match/base.yml":
        "imports: [../extra/_more.yml, gone.yml]\nmatches:\n- {trigger: no, replace: 1.10}",
      "match/globals.yml": { global_vars: [variable("team", "echo", { echo: "Support" })] },
      "match/empty.yml": "# Nothing yet",
      "match/_off.yml": espanso({ trigger: ":off", replace: "x" }),
      "match/packages/p/package.yml": espanso({ trigger: "aba\t", replace: "abandon" }),
      "match/packages/p/data.csv": "a,b",
      "extra/_more.yml": espanso({ trigger: ":t", replace: "{{team}}" }),
    });
    const { imported, skipped } = await user.json(["import", join(folder, "match")]);
    expect(imported).toBe(3);
    expect(skipped.map(({ name }) => name)).toEqual([
      `${folder}/match/gone.yml`,
      `${folder}/match/_off.yml`,
    ]);
    expect([await expand("no"), await expand(":t"), await expand("aba\t")]).toEqual([
      "1.10",
      "Support",
      "abandon",
    ]);
  });

  it("carries over forms, expressions, other matches and formatted text", async () => {
    const { user, folder, expand } = withFiles({
      "a.yml": espanso(
        {
          trigger: ":f",
          form: "[[a]]/[[b]]",
          form_fields: { b: { values: "x|y\nz,}", default: "z,}" } },
        },
        { regex: ":p\\((?P<date>\\w+)\\)", replace: "{{date}} costs $1" },
        running(":m", "match", { trigger: ":h" }),
        { trigger: ":h", html: "<b>1 &lt; 2</b><br>ok" },
      ),
    });
    await user.output(["import", folder]);
    expect(await expand(":f", "--fill", "a=1")).toBe("1/z,}");
    expect(await expand(":p(thé)")).toBe("thé costs $1");
    expect(await expand(":m")).toBe("1 < 2\nok");
  });
});

describe("a command in formatted text", () => {
  it("runs once, and as it was written", async () => {
    const { user, folder, expand } = withFiles({ "notes.txt": "a\nb\n" });
    const cmd = `cd '${folder}'; echo '&lt;' >> runs; wc -l < notes.txt 2>/dev/null`;
    const match = { trigger: ":n", markdown: "**{{n}}**", vars: [variable("n", "shell", { cmd })] };
    await user.output(["import", user.folder("match", { "a.yml": espanso(match) }), "--yes"]);
    expect(await expand(":n")).toMatch(/^\*\*\s*2\*\*$/);
    expect(readFileSync(join(folder, "runs"), "utf8")).toBe("&lt;\n");
    const [{ html }] = libraryOf(user).snippets;
    expect(html).toContain("wc -l &lt; notes.txt 2&gt;/dev/null");
  });
});

describe("a psh file", () => {
  it("is added to the user's own, which keeps its comments and its wording", async () => {
    const own = '# Mine\n[[snippet]]\nid = "a"\nnamespace = "mine"\ntemplate = "Mine."\n';
    const theirs = SAMPLES["snippets.toml"] + own.replace("Mine.", "Theirs.");
    const { user, folder, expand } = withFiles({ "a.toml": theirs }, { "snippets.toml": own });
    expect(await user.json(["import", folder])).toMatchObject({
      imported: 1,
      skipped: [{ name: "mine" }],
    });
    expect(await expand(";;mine ;;cafe,loud")).toBe("Mine. Order a café. Loudly.");
    expect(readFileSync(join(user.home, "snippets.toml"), "utf8")).toContain(own);
  });
});

describe("a file that cannot be read", () => {
  it("is named with its line and cause, fails the command, and stops no other", async () => {
    const files = {
      "a.yml": "matches:\n  - trigger: a\n   replace: b",
      "b.json": '[\n{"text" "a"}]',
      "c.plist": "<plist>\n<array>\n</plist>",
      "d.csv": 'a,b\nc,"d',
      "e.toml": "\n[[snippet]",
      "f.txt": "Some notes, and no more.",
      "g.alfredsnippets": "PK\x03\x04",
      "h.csv": "ok,fine",
    };
    const { user, folder } = withFiles(files);
    const { code, stdout } = await user.run(["import", ...Object.keys(files), "gone", "--json"], {
      cwd: folder,
    });
    const { imported, skipped } = JSON.parse(stdout);
    expect([code, imported]).toEqual([1, 1]);
    expect(skipped.map(({ name, reason }) => `${name.slice(folder.length + 1)} ${reason}`)).toEqual(
      [
        /^a.yml:3 .*YAML/,
        /^b.json:2 .*a colon is missing/,
        /^c.plist:3 .*end tag/,
        /^d.csv:2 .*unterminated/,
        /^e.toml:2 .*TOML/,
        /^f.txt .*none of the formats/,
        /^g.alfredsnippets .*archive/,
        /^gone .*no such file/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});

describe("an espanso form from before 2.1", () => {
  it("asks for its fields, and still fills in its variables", async () => {
    const { user, folder, expand } = withFiles({
      "a.yml": {
        global_vars: [variable("by", "echo", { echo: "rail" })],
        ...espanso({ trigger: ":to", form: "To {{city}} by {{by}}" }),
      },
    });
    expect(await user.json(["import", folder])).toMatchObject({ imported: 1, warnings: [] });
    expect(await expand(":to", "--fill", "city=Oslo")).toBe("To Oslo by rail");
  });
});
