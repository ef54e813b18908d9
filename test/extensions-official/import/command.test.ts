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

  const clip = variable("clip", "clipboard");
  /** A text is a `shell` variable's command, and a list is a `script` variable's arguments. */
  async function importCommands(commands) {
    const matches = commands.map((command, index) =>
      Array.isArray(command)
        ? running(`:c${index}:`, "script", { args: command }, clip)
        : running(`:c${index}:`, "shell", { cmd: command }, clip),
    );
    const { user, folder, expand } = withFiles({ "a.yml": espanso(...matches) });
    const { skipped } = await user.json(["import", folder, "--yes"]);
    const refused = skipped.map(({ name }) => commands[parseInt(name.slice(2))]);
    return { user, folder, expand, refused };
  }

  it("are skipped where a value would be code", async () => {
    const commands = [
      'python3 -c "print(len({{clip}}))"',
      `cd /; LANG=C /usr/bin/env "python3.12" -W ignore '-c' 'print({{clip}})' 2>&1`,
      'echo "$(node -p {{clip}})"',
      'ruby -e "puts $(echo {{clip}})"',
      "bash -o pipefail -c -- {{clip}}",
      "perl -e 1 -e{{clip}}",
      "awk -F , 'BEGIN { print {{clip}} }'",
      "date | sed 's/a/{{clip}}/'",
      "echo {{clip}} | sh",
      "echo {{clip}} | sh -s one > out.sh",
      "python3 - one <<END\nprint({{clip}})\nEND",
      "cat <<'END'\n{{clip}}\nEND",
      "eval echo {{clip}}",
      "ssh host ls {{clip}}",
      "{{clip}} --version",
      "if true; then sudo {{clip}}; fi",
      "$(echo {{clip}})",
      "[[ {{clip}} -eq 1 ]]",
      "[[ -n a && 1 -eq {{clip}} ]]",
      `python3 -c "print('$ESPANSO_CLIP')"`,
      'text={{clip}}; eval "$text"',
      "n={{clip}}; echo $((n + 1))",
      'echo $(( $(echo "{{clip}}") ))',
      'echo {{clip}} | while read line; do sh -c "$line"; done',
      "echo {{clip}} | xargs -I % sh -c 'echo %'",
      "{ echo {{clip}}; } | (cd /; sh)",
      "bash <(echo {{clip}})",
      "node <<< {{clip}}",
      "cat <<A; sh <<B\na\nA\n{{clip}}\nB",
      ["sh", "-c", 'eval "$1"', "sh", "{{clip}}"],
      ["node", "-p", "`{{clip}}`.length"],
      ["node", "--eval={{clip}}"],
      ["php", "-r", "echo '{{clip}}';"],
      ["perl", "-E", "say '{{clip}}'"],
      ["bash", "-euc", "echo {{clip}}"],
      ["unknown", "-e", "{{clip}}"],
      ["python3", "{{clip}}"],
      ["{{clip}}"],
    ];
    expect((await importCommands(commands)).refused).toEqual(commands);
  });

  it("come in where a value is only an argument or input", async () => {
    const { refused } = await importCommands([
      'echo -e "{{clip}}" | grep -e {{clip}}',
      "echo python {{clip}}",
      "echo {{clip}} | sed -E 's/a/b/' | awk -F , '{ print $1 }' | python3 -m json.tool",
      "python3 -c 'import sys; print(sys.argv[1])' {{clip}}",
      'python3 -u "$HOME/a.py" -c {{clip}}',
      "awk -v text={{clip}} 'BEGIN { print text }'",
      "(cd /; text=$(echo {{clip}}); [ {{clip}} -eq 1 ])",
      "curl -s example.com/{{clip}} # not sh",
      "case {{clip}} in a) echo a;; esac",
      "[[ -n {{clip}} && {{clip}} == a ]] &> /dev/null",
      "python3 <<'END'\nimport os; print(os.environ['ESPANSO_CLIP'])\nEND",
      "echo {{clip}} | xargs -I % echo %",
      "n=1; echo $((n + ${#ESPANSO_CLIP})) ${none:-{{clip}}}",
      ["node", "a.js", "--text={{clip}}"],
      ["sh", "-c", 'echo "$1"', "sh", "{{clip}}"],
    ]);
    expect(refused).toEqual([]);
  });

  it("take only a whole number into arithmetic, and any text into a here-document", async () => {
    const { user, folder, expand } = await importCommands([
      "echo $(( {{clip}} + 1 ))",
      "cat <<END\nit's {{clip}}\nEND",
      "echo $[ {{clip}} + 1 ]",
      "s=abc; i=1; echo ${s:${i}:{{clip}}}",
      "echo $((ESPANSO_CLIP + 1))",
    ]);
    expect(await expand(":c0:", "--clipboard", "41")).toBe("42");
    const text = `a[$(touch ${folder}/made)]`;
    expect(await expand(":c3:", "--clipboard", "1")).toBe("b");
    for (const trigger of [":c0:", ":c2:", ":c3:", ":c4:"]) {
      const { stderr } = await user.run(["expand", trigger, "--clipboard", text]);
      expect(stderr).toContain("whole number");
    }
    expect(await expand(":c1:", "--clipboard", text)).toBe(`it's ${text}`);
    expect(existsSync(join(folder, "made"))).toBe(false);
  });
});

describe("a custom provider", () => {
  it("is not added to a custom_providers that is no list", async () => {
    const own = { custom_providers: { id: "own", command: "echo own" } };
    const theirs = { custom_providers: [{ id: "p", command: "echo listed" }] };
    const { user, folder } = withFiles({ "config.json": theirs }, { "config.json": own });
    expect(await user.json(["import", folder, "--yes"])).toMatchObject({
      imported: 0,
      skipped: [{ name: "@p", reason: expect.stringContaining("must be a list") }],
    });
    expect(JSON.parse(readFileSync(join(user.home, "config.json"), "utf8"))).toEqual(own);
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

  it("says so when it takes the place of the starter directives", async () => {
    const { user, folder } = withFiles({ "a.toml": SAMPLES["snippets.toml"] });
    expect((await user.json(["import", folder])).warnings).toEqual([
      { name: "snippets.toml", reason: expect.stringContaining("starter directives") },
    ]);
  });

  it.each([
    ["# Nothing yet", []],
    ['[global.ops.loud]\ntone = "Loudly."', [{ name: "op loud" }]],
  ])("with no namespace, as %j, leaves the starter directives in force", async (text, skipped) => {
    const { user, folder, expand } = withFiles({ "a.toml": text });
    const report = await user.json(["import", join(folder, "a.toml")]);
    expect(report).toMatchObject({ imported: 0, skipped });
    expect(await expand(";;sum")).not.toBe(";;sum");
  });

  it("keeps the directives in XDG_CONFIG_HOME in force", async () => {
    const own = '[[snippet]]\nid = "a"\nnamespace = "mine"\ntemplate = "Mine."\n';
    const { user, folder, expand } = withFiles({ "a.toml": SAMPLES["snippets.toml"] });
    user.env.XDG_CONFIG_HOME = user.folder("elsewhere", { "psh/snippets.toml": own });
    expect(await user.json(["import", folder])).toMatchObject({ imported: 1, warnings: [] });
    expect(await expand(";;mine ;;cafe")).toBe("Mine. Order a café. Kindly.");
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
