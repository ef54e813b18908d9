import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { isAlive } from "../../support/process-tree.ts";
import { writeFiles } from "../../support/home.ts";
import { testUser } from "../../support/user.ts";

function setUp(providers, projectConfig = {}) {
  const user = testUser({ "config.json": { custom_providers: providers } });
  const folder = user.folder("project", { ".tabext.json": projectConfig });
  async function complete(query, ...flags) {
    const { stdout, stderr } = await user.run([
      "complete",
      query,
      "--json",
      "--cwd",
      folder,
      ...flags,
    ]);
    return { texts: JSON.parse(stdout).map(({ text }) => text), stderr };
  }
  return { user, folder, complete };
}

describe("a custom provider", () => {
  it("runs in the project, has its own scope, and its output is no template", async () => {
    const command = 'printf "%s\\n" "$PROJECT_ROOT" "in $PWD" "{date} {{uuid}}"';
    const { folder, complete } = setUp([
      { id: "a", command },
      { id: "b", scope: "@other", command: "echo from-b" },
    ]);
    expect((await complete("@a ")).texts).toEqual([folder, `in ${folder}`, "{date} {{uuid}}"]);
    expect((await complete("@other/fro")).texts).toEqual(["from-b"]);
  });

  it("gets a live query only as a variable, under both prefixes", async () => {
    const names = ["QUERY", "APP_BUNDLE_ID", "APP_NAME", "CASE_SENSITIVE"];
    const line = (prefix) =>
      `printf '%s\\n' "${prefix}${names.map((name) => `|$${prefix}_${name}`).join("")}"`;
    const command = `${line("TABTYPE")}; ${line("TABEXT")}`;
    const { folder, complete } = setUp([{ id: "q", mode: "live", command }]);
    const query = `$(touch made) "; touch made`;
    const { texts } = await complete(`@q ${query}`, "--app", "editor");
    expect(texts).toEqual([`TABTYPE|${query}|editor|editor|0`, `TABEXT|${query}|editor|editor|0`]);
    expect(existsSync(join(folder, "made"))).toBe(false);
  });

  it("shows its failure, or its faulty entry, while the rest work", async () => {
    const { complete } = setUp([
      { id: "bad", label: "Broken", command: "echo no database >&2; exit 3" },
      { id: "odd", command: "true", mode: "often" },
      { id: "good", command: "echo zebra" },
    ]);
    const { texts, stderr } = await complete("zebra");
    expect(texts).toEqual(["zebra"]);
    expect(stderr).toMatch(/Broken.*exit code 3: no database/);
    expect(stderr).toMatch(/config\.json:\d+.*“mode” is scan or live/);
  });

  it("is ended with its children when it is late", async () => {
    const command = "sleep 600 & echo $! > child; wait";
    const { folder, complete } = setUp([{ id: "slow", mode: "live", command }]);
    expect((await complete("@slow x")).stderr).toContain("timed out after 3 s");
    const child = Number(readFileSync(join(folder, "child"), "utf8"));
    await expect.poll(() => isAlive(child)).toBe(false);
  });

  it("runs beside at most one other", async () => {
    // Each goes on only once another has started, which shows that two do run together.
    const wait = 'until [ "$(grep -c + log)" -ge 2 ]; do sleep 0.05; done; sleep 0.2';
    const command = `echo + >> log; ${wait}; echo - >> log`;
    const { folder, complete } = setUp(["a", "b", "c", "d"].map((id) => ({ id, command })));
    await complete("x");
    let running = 0;
    const marks = readFileSync(join(folder, "log"), "utf8").trim().split("\n");
    expect(Math.max(...marks.map((mark) => (running += mark === "+" ? 1 : -1)))).toBe(2);
    expect(marks).toHaveLength(8);
  });

  it("of a project wins over the user's, once trusted and until it changes", async () => {
    const own = (word) => ({
      custom_providers: [{ id: "p", command: `touch ${word}; echo ${word}` }],
    });
    const { user, folder, complete } = setUp([{ id: "p", command: "echo global" }], own("first"));
    expect(await complete("@p ")).toEqual({
      texts: [],
      stderr: expect.stringContaining("tabext trust"),
    });
    expect(existsSync(join(folder, "first"))).toBe(false);

    await user.output(["trust", folder]);
    expect((await complete("@p ")).texts).toEqual(["first"]);

    writeFiles(folder, { ".tabext.json": own("second") });
    expect((await complete("@p ")).texts).toEqual([]);
    expect(existsSync(join(folder, "second"))).toBe(false);
  });
});
