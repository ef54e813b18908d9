import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { lacks } from "../../support/needs.ts";
import { writeFiles } from "../../support/home.ts";
import { testUser } from "../../support/user.ts";
import { completer, createRepository } from "./repository.ts";

function project(files, config = {}) {
  const user = testUser({ "config.json": config });
  const folder = createRepository(user, "project", files);
  return { user, folder, ...completer(user, folder) };
}

const TREE = {
  ".gitignore": "*.log\ngenerated/\n",
  "src/main loop.ts": "",
  "src/{date}.ts": "",
  "debug.log": "",
  "generated/api.ts": "",
  "dist/out.js": "",
  "1/2/3/4/5/near.txt": "",
  "1/2/3/4/5/6/far.txt": "",
};

describe.skipIf(lacks("git"))("@file", () => {
  it("lists what is neither ignored nor too deep, and finds it by a fuzzy path", async () => {
    const { texts } = project(TREE);
    expect((await texts("@file ")).sort()).toEqual([
      ".gitignore",
      "1/2/3/4/5/near.txt",
      "src/main loop.ts",
      "src/{date}.ts",
    ]);
    expect((await texts("@f srcmnlp"))[0]).toBe("src/main loop.ts");
  });

  it("follows the project's depth, patterns and included folders", async () => {
    const own = {
      settings: { scan_depth: 1, ignore_patterns: ["src", ".*"] },
      include_paths: ["./generated/", "../tabext"],
    };
    const { texts } = project({ ...TREE, ".tabtype.json": own });
    expect((await texts("@file ")).sort()).toEqual(["dist/out.js", "generated/api.ts"]);
  });

  it("leaves out a path with a control character, as @doc and @skill do", async () => {
    const names = ["README.md", "SKILL.md"];
    const folders = ["fine", "two\nlines", "es\u001bcape", ".claude/skills/a\rb", "dist/a\nb"];
    const files = folders.flatMap((folder) => names.map((name) => [`${folder}/${name}`, ""]));
    const { texts } = project(Object.fromEntries(files), { include_paths: ["dist"] });
    expect((await texts("@file ")).sort()).toEqual(["fine/README.md", "fine/SKILL.md"]);
    expect(await texts("@doc ")).toEqual(["fine/README.md"]);
    expect(await texts("@skill ")).toEqual(["fine/SKILL.md"]);
  });

  it("inserts the name alone under filenameOnly", async () => {
    const { items } = project(TREE, { settings: { file_insertion_mode: "filenameOnly" } });
    expect((await items("@file near"))[0]).toMatchObject({
      key: "1/2/3/4/5/near.txt",
      text: "near.txt",
    });
  });
});

describe.skipIf(lacks("git"))("@npm", () => {
  it.each([
    [{}, {}, "npm"],
    [{ "yarn.lock": "" }, {}, "yarn"],
    [{ "bun.lock": "" }, {}, "bun"],
    [{ "yarn.lock": "" }, { packageManager: "pnpm@9.0.0" }, "pnpm"],
  ])("with %j and %j gives commands for %s", async (files, fields, manager) => {
    const { texts } = project({
      ...files,
      "package.json": { ...fields, scripts: { "test:unit": "x" } },
    });
    expect(await texts("@n ")).toEqual([`${manager} run test:unit`]);
  });

  it("names a broken package.json and an oversized Justfile, while the other scripts work", async () => {
    const { user, folder } = project({
      "package.json": '{\n"a" 1}',
      Makefile: "build:\n",
      justfile: "#".repeat(3e6),
    });
    const { stdout, stderr } = await user.run(["complete", "build", "--json", "--cwd", folder]);
    expect(stderr).toContain(`${folder}/package.json:2`);
    expect(stderr).toContain("justfile is larger than 2 MB");
    expect(JSON.parse(stdout)[0].text).toBe("make build");
  });
});

describe.skipIf(lacks("git"))("the other scopes", () => {
  it("@make reads all three kinds of file, however they were saved", async () => {
    const { texts } = project({
      Makefile: "\ufeffbuild:\r\n\tcc\r\n",
      Justfile: Buffer.from("\ufeffship:\n", "utf16le"),
      "Taskfile.yml": "tasks:\n  lint: x\n",
    });
    expect(await texts("@m ")).toEqual(["make build", "just ship", "task lint"]);
  });

  it("@make follows a Justfile's imports and modules, and a Taskfile's includes", async () => {
    const { user, texts } = project({
      justfile: "import? 'none.just'\nimport 'ci/a.just'\nmod docs\n[private]\nmod ci 'ci/a.just'",
      "ci/a.just": "import '../b.just'\nimport '../../outside.just'\nlint:",
      "b.just": "mod again 'justfile'\nship:",
      "docs/mod.just": 'mod api "../api" # Notes\nbuild:',
      "api/Justfile": "serve:",
      "Taskfile.yml": {
        includes: {
          web: "./web",
          flat: { taskfile: "web/db.yml", flatten: true, excludes: ["drop"] },
          hidden: { taskfile: "web", internal: true },
          remote: "https://example.com/Taskfile.yml",
        },
      },
      "web/Taskfile.yaml": { includes: { db: "db.yml", up: ".." }, tasks: { dev: "x" } },
      "web/db.yml": { tasks: { seed: "x", drop: "x" } },
    });
    writeFiles(user.root, { "outside.just": "outside:\n" });
    expect(await texts("@m ")).toEqual([
      ...["lint", "docs::build", "ship", "docs::api::serve"].map((name) => `just ${name}`),
      ...["web:dev", "seed", "web:db:seed", "web:db:drop"].map((name) => `task ${name}`),
    ]);
  });

  it("@make lists a file in another code page, and warns of it", async () => {
    const Makefile = Buffer.from("all:\n# \xcf\xf0\xe8\xe2\xe5\xf2\nbuild:", "latin1");
    const { user, folder } = project({ Makefile });
    expect(await user.run(["complete", "@m ", "--cwd", folder])).toMatchObject({
      stdout: expect.stringContaining("make build"),
      stderr: expect.stringMatching(/Makefile:2: .*as UTF-8/),
    });
  });

  it("@make follows include lines within the project, and not into a .env file", async () => {
    const { user, texts } = project({
      Makefile: [
        "-include .env missing.mk ../outside.mk $(DIR)/x.mk",
        "include common.mk $(wildcard mk/*.mk) none/*.mk # shared",
        "build:",
      ].join("\n"),
      "common.mk": "include Makefile\nlint:\n",
      "mk/docs.mk": "docs:\n",
      "mk/notes.txt": "note:\n",
      ".env": 'LOGIN="\nhunter2:x"',
    });
    writeFiles(user.root, { "outside.mk": "outside:\n" });
    expect(await texts("@m ")).toEqual(["make build", "make lint", "make docs"]);
  });

  it("@env lists the names in ignored files, and no value", async () => {
    const { items } = project({
      ".gitignore": ".env*",
      ".env": 'TOKEN=hunter2\nKEY="a\nhunter2=b"\n',
      ".env.local": "TOKEN=hunter2",
      "venv.env/file": "",
    });
    const all = await items("@e ");
    expect(all.map(({ text, description }) => [text, description])).toEqual([
      ["TOKEN", ".env, .env.local"],
      ["KEY", ".env"],
    ]);
    expect(JSON.stringify(all)).not.toContain("hunter2");
  });

  it("@skill lists the project's and the user's skills by their front matter", async () => {
    const { user, items } = project({
      ".gitignore": ".claude",
      ".claude/skills/a/SKILL.md": "---\nname: review\ndescription: Reads a diff\n---\n",
      "skills/bare/SKILL.md": "No front matter",
    });
    writeFiles(user.root, { "store/SKILL.md": "---\nname: linked\n---\n" });
    mkdirSync(join(user.root, ".agents/skills"), { recursive: true });
    symlinkSync(join(user.root, "store"), join(user.root, ".agents/skills/b"));
    expect(await items("@s ")).toMatchObject([
      { key: "bare", text: "skills/bare/SKILL.md" },
      { key: "review", description: "Reads a diff", text: ".claude/skills/a/SKILL.md" },
      { key: "linked", text: "~/.agents/skills/b/SKILL.md" },
    ]);
  });

  it("@doc lists the three documents, nearest first", async () => {
    const { keys } = project({
      ".gitignore": "CLAUDE.md",
      "CLAUDE.md": "",
      "Readme.md": "# Title",
      "api/AGENTS.md": "",
      "NOTES.md": "",
    });
    expect(await keys("@d ")).toEqual(["CLAUDE.md", "Readme.md", "api/AGENTS.md"]);
  });

  it("@url lists the links of every source", async () => {
    const { items } = project(
      {},
      {
        snippets: [
          { key: "home", url: "https://example.com/" },
          { key: "text", expand: "x" },
        ],
        custom_providers: [{ id: "p", command: `echo '{"label":"wiki","url":"obsidian://w"}'` }],
      },
    );
    const urls = (await items("@link ")).map(({ url }) => url);
    expect(urls.sort()).toEqual(["https://example.com/", "obsidian://w"]);
  });

  it("leave out a category that `providers` does not name", async () => {
    const { keys } = project({ "main.txt": "" }, { providers: ["unknown", "git"] });
    const found = await keys("main");
    expect([found[0], found.includes("main.txt")]).toEqual(["main", false]);
    expect(await keys("@file ")).toEqual([]);
  });
});
