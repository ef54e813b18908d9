import fc from "fast-check";
import { execFileSync } from "node:child_process";
import { renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scan } from "../../host/services/files/scan.ts";
import { writeFiles } from "../support/home.ts";
import { lacks } from "../support/needs.ts";
import { failing, testMachine } from "../support/resources.ts";

async function inProject(files) {
  const { start, project, user } = testMachine();
  writeFiles(project, files);
  const isolate = await start(["files:read:$PROJECT"]);
  const walk = async (options?) => (await isolate.call("files.walk", "$PROJECT", options)).sort();
  return { ...isolate, project, user, walk };
}

describe("a walk", () => {
  test("keeps to its depth and patterns, lists links to files and enters no link", async () => {
    const { walk, project } = await inProject({ a: "", "b/c": "", "b/d/e": "", "dist/f": "" });
    symlinkSync(join(project, "a"), join(project, "link"));
    symlinkSync(project, join(project, "loop"));
    expect(await walk()).toEqual(["a", "b/c", "b/d/e", "dist/f", "link"]);
    expect(await walk({ depth: 1, ignore: ["dist"] })).toEqual(["a", "b/c", "link"]);
  });

  test.skipIf(lacks("git"))("lists what git lists, for any nested ignore files", async () => {
    const names = ["a.log", "b.txt", "build/a.log", "src/B.txt", "src/build/b.txt", "src/x y/c"];
    const { walk, project, user } = await inProject(Object.fromEntries(names.map((n) => [n, ""])));
    const git = (...args) => execFileSync("git", args, { cwd: project, env: user.env }).toString();
    git("init", "-q", "-b", "main");
    const pattern = fc
      .tuple(
        fc.constantFrom("", "", "!"),
        fc.constantFrom(
          "*.log",
          "build",
          "build/",
          "/build",
          "b.txt",
          "src/*",
          "**/c",
          "x y/",
          "*",
        ),
      )
      .map((parts) => parts.join(""));
    const file = fc.array(pattern, { maxLength: 3 }).map((lines) => lines.join("\n"));
    const files = fc.record({
      ".gitignore": file,
      "src/.gitignore": file,
      ".git/info/exclude": file,
    });
    const letBackIn = {
      ".gitignore": "build",
      "src/.gitignore": "!build",
      ".git/info/exclude": "",
    };

    const property = fc.asyncProperty(files, async (ignoreFiles) => {
      writeFiles(project, ignoreFiles);
      const listed = git("ls-files", "-oz", "--exclude-standard").split("\0").filter(Boolean);
      expect(await walk({ gitignore: true })).toEqual(listed.sort());
    });
    await fc.assert(property, { seed: 1, numRuns: 100, examples: [[letBackIn]] });
  });

  test("gives no names from behind a link that replaced a folder after the check", async () => {
    const { project, user } = await inProject({});
    symlinkSync(user.folder("private", { "deep/secret": "" }), join(project, "swapped"));
    for (const root of ["swapped", "swapped/deep"].map((name) => join(project, name))) {
      expect(() => scan({ root, state: undefined })).toThrow("moved or replaced");
    }
    const changed = ["swapped/deep", "swapped/deep/secret", "swapped/.gitignore"];
    const result = scan({ root: project, state: undefined, changed });
    expect(result).toEqual({ files: "", folders: "", changed: "" });
  });

  test("reads an ignore file that was saved as UTF-16 with CRLF", async () => {
    const gitignore = Buffer.from("\ufeffé\r\nb\r\n", "utf16le");
    const { walk } = await inProject({ ".gitignore": gitignore, é: "", b: "", c: "" });
    expect(await walk({ gitignore: true })).toEqual([".gitignore", "c"]);
  });

  test("reads no ignore file through a link", async () => {
    const { walk, project, user } = await inProject({ a: "" });
    symlinkSync(user.folder("private", { "info/exclude": "a" }), join(project, ".git"));
    expect(await walk({ gitignore: true })).toEqual(["a"]);
  });

  test("of a missing folder is not-found, and of an empty one is empty", async () => {
    const { call, walk } = await inProject({});
    await expect(call("files.walk", "$PROJECT/no")).rejects.toMatchObject(failing("not-found"));
    expect(await walk()).toEqual([]);
  });

  test("can be cancelled, and the next one works", async () => {
    const { run, walk } = await inProject({ a: "" });
    const body = `const controller = new AbortController();
      const walking = tabext.files.walk("$PROJECT", { signal: controller.signal });
      controller.abort();
      await walking;`;
    await expect(run(body)).rejects.toMatchObject(failing("cancelled"));
    expect(await walk()).toEqual(["a"]);
  });
});

describe("a watch", () => {
  async function watching(files, path, options?) {
    const { run, project, user } = await inProject(files);
    const body = `globalThis.seen = [];
      globalThis.watch = await tabext.files.watch(input[0], (paths) => seen.push(...paths), input[1]);`;
    await run(body, [path, options]);
    const seen = async () =>
      (await run("return seen")).map((each) => each.slice(project.length + 1));
    const forget = () => run("seen.length = 0");
    return { project, user, seen, forget, write: (more) => writeFiles(project, more) };
  }

  test("sees a file appear, and be saved through a rename", async () => {
    const { project, seen, forget, write } = await watching({}, "$PROJECT/new/a");
    write({ "new/a": "1", saved: "2" });
    await expect.poll(seen).toContain("new/a");
    await forget();
    renameSync(join(project, "saved"), join(project, "new/a"));
    await expect.poll(seen).toContain("new/a");
  });

  test("follows new and replaced folders, and says nothing of ignored paths", async () => {
    const files = { ".gitignore": "*.log\nbuild/", "src/deep/a": "" };
    const options = { recursive: true, gitignore: true };
    const { project, seen, write } = await watching(files, "$PROJECT", options);
    write({ "src/a.log": "", "build/a": "", "new/er/a": "" });
    await expect.poll(seen).toContain("new/er/a");
    write({ "build/b": "", "new/er/b": "" });
    await expect.poll(seen).toContain("new/er/b");

    rmSync(join(project, "src"), { recursive: true });
    write({ "src/deep/c": "" });
    await expect.poll(seen).toContain("src/deep/c");
    write({ "src/deep/d": "" });
    await expect.poll(seen).toContain("src/deep/d");
    expect((await seen()).filter((path) => /log|build/.test(path))).toEqual([]);
  });

  test.each([true, false])(
    "gives no names from behind a link that replaces its folder (recursive: %s)",
    async (recursive) => {
      const { project, user, seen, write } = await watching({ "a/b": "" }, "$PROJECT/a", {
        recursive,
      });
      const closed = user.folder("private");
      renameSync(join(project, "a"), join(project, "moved"));
      symlinkSync(closed, join(project, "a"));
      await expect.poll(seen).toContain("a");

      // For several of its turns, in which it would have told of them.
      let count = 0;
      const writeSecret = () => (writeFiles(closed, { [`secret${count}`]: "" }), ++count);
      await expect.poll(writeSecret).toBeGreaterThan(8);
      rmSync(join(project, "a"));
      await expect.poll(() => (write({ "a/mine": "" }), seen())).toContain("a/mine");
      expect((await seen()).filter((path) => path.includes("secret"))).toEqual([]);
    },
  );

  test("enters a folder that the ignore file no longer names", async () => {
    const options = { recursive: true, gitignore: true };
    const { seen, write } = await watching({ ".gitignore": "a", "a/b": "" }, "$PROJECT", options);
    write({ ".gitignore": "" });
    await expect.poll(seen).toContain(".gitignore");
    write({ "a/c": "" });
    await expect.poll(seen).toContain("a/c");
  });
});
