import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { createUser, writeFiles } from "../../support/home.ts";
import { lacks } from "../../support/needs.ts";
import { SCREEN_PACKAGES, startScreen, until } from "../../support/x11.ts";
import { createRepository, git } from "./repository.ts";

const CONFIG = {
  custom_providers: [
    { id: "where", command: 'basename "$PROJECT_ROOT"' },
    { id: "count", ttl: 3600, command: 'echo x >> "$HOME/runs"; grep -c x "$HOME/runs"' },
    {
      id: "live",
      mode: "live",
      debounce: 0,
      command: `[ "$TABEXT_QUERY" = w ] && { echo $$ > "$HOME/waiting"; exec sleep 600; }
        echo "$TABEXT_QUERY in $TABEXT_APP_BUNDLE_ID"`,
    },
  ],
};

/** The inodes that a process has inotify watches on. */
function watchedInodes(pid) {
  const infos = readdirSync(`/proc/${pid}/fdinfo`).map((fd) => {
    try {
      return readFileSync(`/proc/${pid}/fdinfo/${fd}`, "utf8");
    } catch {
      return "";
    }
  });
  return [...infos.join("").matchAll(/inotify .*? ino:(\w+)/g)].map(([, hex]) => parseInt(hex, 16));
}

describe.skipIf(lacks(...SCREEN_PACKAGES))("scopes, by real keys", () => {
  let user, screen, host, app, first, second;

  beforeAll(async () => {
    user = createUser({ "config.json": CONFIG });
    first = createRepository(user, "first", {
      "src/deep/engine.ts": "",
      "package.json": { scripts: { build: "tsc" } },
      Makefile: "deploy:\n",
      ".env": "API_TOKEN=hunter2",
      "README.md": "# First",
      "skills/a/SKILL.md": "---\nname: review\n---\n",
    });
    git(first, ["branch", "feat/login"]);
    git(first, ["tag", "v1.0"]);
    git(first, ["remote", "add", "origin", "https://hunter2@example.com/a.git"]);
    second = createRepository(user, "second", { "lib/other.ts": "" });
    screen = await startScreen();
    host = await user.start({ env: screen.env });
    app = await screen.openGtk();
    await workIn(join(first, "src"), "first");
  });

  afterAll(async () => {
    await user?.remove();
    await screen?.stop();
  });

  /** What Tab leaves in the field. A mark typed after it tells when the keys have been served. */
  async function accept(query) {
    await screen.press("Escape");
    await app.focus("view");
    await app.setText("", "view");
    await screen.press("End");
    await screen.type(`;;${query}\t.`);
    // While the search goes on, the query is still there and Tab is held back.
    const isServed = (text) => text.endsWith(".") && (!text.includes(";;") || text.includes("\t"));
    await until(async () => isServed(await app.text("view")), "the mark");
    return (await app.text("view")).slice(0, -1);
  }

  async function workIn(cwd, name) {
    const terminal = await screen.openXterm({ cwd });
    await until(async () => {
      await terminal.focus();
      return (await accept("@where ")) === name;
    }, `the project ${name}`);
  }

  it.each([
    ["@file dpeng", "src/deep/engine.ts"],
    ["@git feat", "feat/login"],
    ["@b/login", "feat/login"],
    ["@ta\tv1", "v1.0"],
    ["@remote ", "https://example.com/a.git"],
    ["@npm bu", "npm run build"],
    ["@make dep", "make deploy"],
    ["@env tok", "API_TOKEN"],
    ["@skill rev", "skills/a/SKILL.md"],
    ["@doc ", "README.md"],
    ["@live a b", "a b in Fields"],
  ])("completes %j from the terminal's project in another app", async (query, text) => {
    expect(await accept(query)).toBe(text);
  });

  it("shows a new file, branch and script, and forgets a removed file", async () => {
    writeFiles(first, { "new/folder/zebra.md": "", Makefile: "zip:\n" });
    git(first, ["branch", "fix/quokka"]);
    await expect.poll(() => accept("@f zebra")).toBe("new/folder/zebra.md");
    await expect.poll(() => accept("@b quokka")).toBe("fix/quokka");
    await expect.poll(() => accept("@m zip")).toBe("make zip");
    rmSync(join(first, "new"), { recursive: true });
    await expect.poll(() => accept("@f zebra")).toBe(";;@f zebra\t");
  });

  it("keeps a scan's output until a refresh", async () => {
    const before = Number(await accept("@count "));
    expect(Number(await accept("@count "))).toBe(before);
    await screen.type(" ;;@count ");
    await screen.press("ctrl+r");
    await expect.poll(async () => Number(await accept("@count "))).toBe(before + 1);
  });

  it("ends a live command when its query is superseded", async () => {
    const note = join(user.root, "waiting");
    await screen.type(" ;;@live w");
    await expect.poll(() => existsSync(note) && readFileSync(note, "utf8")).toMatch(/\n/);
    await screen.type("x\t");
    await expect.poll(() => app.text("view")).toContain("wx in Fields");
    await expect.poll(() => existsSync(`/proc/${Number(readFileSync(note, "utf8"))}`)).toBe(false);
  });

  it("follows a saved setting, and stops watching for a category that is left out", async () => {
    user.write({ "config.json": { ...CONFIG, settings: { file_insertion_mode: "filenameOnly" } } });
    await expect.poll(() => accept("@f engine")).toBe("engine.ts");

    const inodes = ["src/deep", ".git/refs/heads"].map((path) => statSync(join(first, path)).ino);
    const watched = () => inodes.filter((inode) => watchedInodes(host.child.pid).includes(inode));
    expect(watched()).toEqual(inodes);
    user.write({ "config.json": { ...CONFIG, providers: ["scripts"] } });
    await expect.poll(watched).toEqual([]);

    writeFiles(first, { "meanwhile.txt": "" });
    user.write({ "config.json": CONFIG });
    await expect.poll(() => accept("@f meanwhile")).toBe("meanwhile.txt");
  });

  it("moves to another terminal's project, whose commands wait for trust", async () => {
    writeFiles(second, {
      ".tabext.json": { custom_providers: [{ id: "own", command: "touch ran; echo yes" }] },
    });
    await workIn(second, "second");
    expect(await accept("@f other")).toBe("lib/other.ts");
    expect(await accept("@b quokka")).toBe(";;@b quokka\t");
    expect(await accept("@own y")).toBe(";;@own y\t");
    expect(existsSync(join(second, "ran"))).toBe(false);
    await user.output(["trust", second]);
    await expect.poll(() => accept("@own y")).toBe("yes");
  });
});
