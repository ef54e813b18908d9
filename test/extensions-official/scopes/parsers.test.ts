import fc from "fast-check";
import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { variableNames } from "../../../extensions-official/scopes/env.ts";
import { withoutCredentials } from "../../../extensions-official/scopes/git.ts";
import { firstHeading, frontMatter } from "../../../extensions-official/scopes/documents.ts";
import { justRecipes } from "../../../extensions-official/scopes/scripts/justfile.ts";
import { makeTargets } from "../../../extensions-official/scopes/scripts/makefile.ts";
import { commandItems } from "../../../extensions-official/scopes/scripts/target.ts";
import { taskfileTasks } from "../../../extensions-official/scopes/scripts/taskfile.ts";

const RUNS = { seed: 5, numRuns: 300 };
const lines = (...all) => all.join("\n");
const described = (targets) => targets.map(({ name, description }) => [name, description]);
const soup = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 40 });

describe(".env files", () => {
  it("gives the names, exported and spaced ones too", () => {
    const text = lines("# OLD=1", "A=1", "export B = two # it's", "  c.d='x'", "EMPTY=", "A=again");
    expect(variableNames(text)).toEqual(["A", "B", "c.d", "EMPTY"]);
  });

  it.each([
    ["double quotes", '"one\nLEAK=two\\"\nLEAK=three"'],
    ["single quotes", "'one\nLEAK=two'"],
    ["backticks", "`one\nLEAK=two`"],
    ["quotes around JSON", '"{"a":"b",\nLEAK=two\n}"'],
    ["a backslash", "one\\\nLEAK=two\\\nLEAK=three"],
    ["a bare key block", "-----BEGIN KEY-----\nLEAK=\n-----END KEY-----"],
    ["wrapped base64", "QUJD\nbGVha2Vk9Q==\nbGVha2Vk9Qa="],
    ["a here-document", "<<END\nLEAK=two\nEND"],
  ])("takes no line of a value in %s for a name", (_, value) => {
    expect(variableNames(`KEY=${value}\nNEXT=1`)).toEqual(["KEY", "NEXT"]);
  });

  it("takes all that follows an unclosed quote for its value", () => {
    expect(variableNames('KEY="one\nLEAK=two')).toEqual(["KEY"]);
  });

  it("gives exactly the names, whatever the quoted values hold", () => {
    const value = soup("\n", "LEAK=", '"', "'", "\\", "#", " ", "`", "<<A");
    const property = fc.property(fc.array(value), (values) => {
      const text = values.map((each, index) => `V_${index}="${each.replace(/["\\]/g, "\\$&")}"`);
      expect(variableNames(lines(...text))).toEqual(values.map((_, index) => `V_${index}`));
    });
    fc.assert(property, RUNS);
  });
});

describe("a remote's address", () => {
  it.each([
    ["https://user:secret@example.com/a.git", "https://example.com/a.git"],
    ["https://secret@example.com:8443/a.git", "https://example.com:8443/a.git"],
    ["https://user:se/c@r?et@example.com/a.git", "https://example.com/a.git"],
    ["https://example.com/a.git?token=secret", "https://example.com/a.git"],
    ["https://example.com/a.git?token=sec@ret", "https://example.com/a.git"],
    ["hg::https://user:secret@example.com/a", "hg::https://example.com/a"],
    ["ssh://user:secret@example.com/a.git", "ssh://example.com/a.git"],
    ["ssh://deploy@example.com/a.git", "ssh://deploy@example.com/a.git"],
    ["git@example.com:team/a.git", "git@example.com:team/a.git"],
    ["https://example.com/@team/a.git", "https://example.com/@team/a.git"],
    ["/srv/git/a@2.git", "/srv/git/a@2.git"],
  ])("%s becomes %s", (address, clean) => {
    expect(withoutCredentials(address)).toBe(clean);
  });

  it("never keeps a password", () => {
    const noise = soup("@", ":", "/", "?", "#", "%", "a", "1");
    const property = fc.property(noise, noise, (before, after) => {
      const address = `https://user:x${before}SECRET${after}@example.com/a.git`;
      expect(withoutCredentials(address)).toBe("https://example.com/a.git");
    });
    fc.assert(property, RUNS);
  });
});

describe("task files", () => {
  it("finds a Makefile's targets, and nothing that only has a colon", () => {
    const makefile = lines(
      "URL := http://example.com",
      "OTHER = a:b",
      "POSIX ::= 1",
      "$(info note: $(shell date))",
      "define BLOCK",
      "inner: x",
      "endef",
      "# Builds it all",
      ".PHONY: build",
      "build: a.o",
      "\techo recipe: line",
      "lint \\",
      "  test:: build ## Checks it",
      "%.o $(NAME) dist/app: x",
      "ifeq ($(A),b:c)",
      "export PATH:=x",
    );
    expect(described(makeTargets(makefile))).toEqual([
      ["build", "Builds it all"],
      ["lint", "Checks it"],
      ["test", "Checks it"],
      ["dist/app", undefined],
    ]);
  });

  it("finds a Justfile's public recipes and aliases", () => {
    const justfile = lines(
      'set shell := ["bash", "-c"]',
      "text := '''",
      "inner: x",
      "'''",
      "alias b := build",
      "# Builds it",
      "[group('main')]",
      "@build target='a:=b' *rest: _setup",
      "    echo body: x",
      "_setup:",
      "[private]",
      "hidden:",
      '[doc("Ships it")]',
      "ship:",
    );
    expect(described(justRecipes(justfile))).toEqual([
      ["b", "Alias for build"],
      ["build", "Builds it"],
      ["ship", "Ships it"],
    ]);
  });

  it("finds a Taskfile's tasks in each of their forms", () => {
    const taskfile = lines(
      "tasks:",
      "  build: {desc: Builds it}",
      "  docs:serve: mkdocs serve",
      "  list: [ls]",
      "  helper: {internal: true}",
    );
    expect(taskfileTasks(taskfile).map(({ name }) => name)).toEqual([
      "build",
      "docs:serve",
      "list",
    ]);
  });

  it("reads any text without failing, and finds only names that are in it", () => {
    const text = soup("a", "b ", ":", "=", "\n", "\t", "$(", ")", "'''", '"', "#", "[", "define ");
    const property = fc.property(text, (source) => {
      for (const { name } of [...makeTargets(source), ...justRecipes(source)]) {
        expect(source).toContain(name);
      }
    });
    fc.assert(property, RUNS);
  });

  it("hands a shell each name as one word, and offers no option", () => {
    const names = ["a b", "it's", "$(echo x)", "a;b", "`x`", "*", "~"];
    const targets = [...names, "--eval=x", "a\nb"].map((name) => ({ name }));
    const script = commandItems("printf '%s\\n'", "script", targets).map(({ text }) => text);
    expect(execFileSync("sh", ["-c", lines(...script)]).toString()).toBe(lines(...names, ""));
  });
});

describe("Markdown", () => {
  it("reads folded front matter, and front matter that is not quite YAML", () => {
    const folded = lines(
      "---",
      "name: 007",
      "description: >",
      "  Two",
      "  lines",
      "---",
      "# Title",
    );
    expect([...frontMatter(folded).values()]).toEqual(["007", "Two lines"]);
    expect(firstHeading(folded)).toBe("Title");
    const loose = lines("---", 'Name: "pdf"', "description: Use when: merging", "---");
    expect(Object.fromEntries(frontMatter(loose))).toEqual({
      name: "pdf",
      description: "Use when: merging",
    });
  });
});
