import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readlinkSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildPath } from "../../host/os/paths.ts";
import { readRecentUse } from "../../host/permissions/recent-use.ts";
import { writeFiles } from "../support/home.ts";
import { failing, testMachine } from "../support/resources.ts";

test("with no permission, an extension has its own folder and can read its package", async () => {
  const { call, extension } = await testMachine().start();
  writeFiles(extension.package.folder, { "a.txt": "packed" });
  expect(await call("files.readText", "$PACKAGE/a.txt")).toBe("packed");
  await expect(call("files.write", "$PACKAGE/a.txt", "")).rejects.toMatchObject(failing("denied"));

  await call("files.write", "$DATA/deep/a.txt", "é😀");
  await call("files.rename", "$DATA/deep/a.txt", "$DATA/b.txt");
  await call("files.remove", "$DATA/deep");
  await call("files.remove", "$DATA/never");
  expect(await call("files.list", "$DATA")).toEqual([{ name: "b.txt", type: "file" }]);
  expect(await call("files.stat", "$DATA/b.txt")).toMatchObject({ type: "file", size: 6 });
  expect(await call("files.stat", "$DATA/none")).toBeUndefined();
  await expect(call("files.readText", "$DATA/none")).rejects.toMatchObject(failing("not-found"));
});

test.each([
  ["UTF-8 with a BOM", Buffer.from("\ufeff“é”\r\n")],
  ["UTF-16", Buffer.from("\ufeff“é”\r\n", "utf16le")],
  ["big-endian UTF-16", Buffer.from("\ufeff“é”\r\n", "utf16le").swap16()],
  ["Windows-1252", Buffer.from([0x93, 0xe9, 0x94, 0x0d, 0x0a])],
])("a file in %s reads like a clean one", async (_title, bytes) => {
  const { start, project } = testMachine();
  writeFiles(project, { a: bytes });
  const { call } = await start(["files:read:$PROJECT"]);
  expect(await call("files.readText", "$PROJECT/a")).toBe("“é”\n");
});

test("a FIFO, a folder and a huge file are refused at once", async () => {
  const { start, project } = testMachine();
  execFileSync("mkfifo", [join(project, "fifo")]);
  truncateSync(join(writeFiles(project, { huge: "" }), "huge"), 2 ** 30);
  const { call } = await start(["files:write:$PROJECT"]);
  const read = (name) => call("files.readBytes", `$PROJECT/${name}`);
  await expect(read("fifo")).rejects.toMatchObject(failing("invalid", "not an ordinary file"));
  await expect(read("")).rejects.toMatchObject(failing("invalid", "is a folder"));
  await expect(read("huge")).rejects.toMatchObject(failing("limit", "120 MB"));
  await expect(call("files.write", "$PROJECT/fifo", "")).rejects.toMatchObject(failing("invalid"));
});

describe("a granted folder", () => {
  async function setUp(access) {
    const { start, user } = testMachine();
    const notes = user.folder("notes", { "a.txt": "mine" });
    const outside = user.folder("notes-private", { "b.txt": "private" });
    symlinkSync(outside, join(notes, "out"));
    symlinkSync(join(outside, "b.txt"), join(notes, "b.txt"));
    symlinkSync(join(outside, "new.txt"), join(notes, "dangling"));
    return { notes, outside, ...(await start([`files:${access}:${notes}`])) };
  }

  test("cannot be left by dots, a like name or a link", async () => {
    const { call, notes, outside } = await setUp("write");
    const ways = ["/../notes-private/b.txt", "-private/b.txt", "/out/b.txt", "/b.txt", "/out/none"];
    for (const path of ways.map((way) => notes + way)) {
      const denied = failing("denied", `files:read:${outside}`);
      await expect(call("files.readText", path)).rejects.toMatchObject(denied);
      await expect(call("files.stat", path)).rejects.toMatchObject(denied);
      await expect(call("files.write", path, "x")).rejects.toMatchObject(failing("denied"));
    }
    await expect(call("files.walk", `${notes}/out`)).rejects.toMatchObject(failing("denied"));
    const moving = call("files.rename", `${notes}/a.txt`, `${notes}/out/a.txt`);
    await expect(moving).rejects.toMatchObject(failing("denied"));

    await call("files.remove", `${notes}/b.txt`);
    expect(readFileSync(join(outside, "b.txt"), "utf8")).toBe("private");
  });

  test("keeps a link that leads nowhere, and refuses to write to it", async () => {
    const { call, notes, outside } = await setUp("write");
    const writing = call("files.write", `${notes}/dangling`, "x");
    await expect(writing).rejects.toMatchObject(failing("not-found", "dangling is a link"));
    expect(readlinkSync(join(notes, "dangling"))).toBe(join(outside, "new.txt"));
    expect(existsSync(join(outside, "new.txt"))).toBe(false);
  });

  test("that may be read may not be changed, and both uses are recorded", async () => {
    const { call, notes, extension } = await setUp("read");
    expect(await call("files.readText", `${notes}/a.txt`)).toBe("mine");
    await expect(call("files.remove", `${notes}/a.txt`)).rejects.toMatchObject(failing("denied"));
    const uses = await readRecentUse(extension.dataFolder);
    expect(uses.map(({ permission, allowed }) => [permission, allowed]).sort()).toEqual([
      [`files:read:${notes}`, true],
      [`files:write:${notes}/a.txt`, false],
    ]);
  });
});

test("a link in a project does not carry a permission for a part of it elsewhere", async () => {
  const { start, project, user } = testMachine();
  symlinkSync(user.folder("private", { a: "private" }), join(project, "docs"));
  const { call } = await start(["files:read:$PROJECT/docs"]);
  await expect(call("files.readText", "$PROJECT/docs/a")).rejects.toMatchObject(failing("denied"));
});

test("no permission reaches Tabext's own files or another extension's", async () => {
  const { start, user } = testMachine();
  const other = await start([], { identifier: "com.example.other" });
  await other.call("storage.set", "a", 1);
  user.write({ "packages.json": "{}", "mine/notes.txt": "mine" });
  const dotfiles = user.folder("dotfiles", { "tabext.json": "{}" });
  symlinkSync(join(dotfiles, "tabext.json"), join(user.home, "config.json"));
  const { call } = await start(["files:write:/", "files:write:$TABEXT_HOME/data"]);

  const denied = failing("denied", "Tabext's own");
  for (const path of [
    "$TABEXT_HOME/packages.json",
    "$TABEXT_HOME/Packages.json.last-good",
    "$TABEXT_HOME/config.json",
    `${dotfiles}/tabext.json`,
    "$DATA/../storage.json",
    "$DATA/../../com.example.other/storage.json",
  ]) {
    await expect(call("files.readText", path)).rejects.toMatchObject(denied);
    await expect(call("files.write", path, "")).rejects.toMatchObject(denied);
  }
  await expect(call("files.remove", buildPath("none"))).rejects.toMatchObject(denied);
  await expect(call("files.rename", user.home, `${user.root}/moved`)).rejects.toMatchObject(denied);
  expect(await call("files.walk", user.root)).toEqual(["tabext/mine/notes.txt"]);
});

test("a path that the user chooses becomes a permission", async () => {
  const { start, user } = testMachine();
  const chosen = join(user.root, "new-folder");
  const { call } = await start([], { dialogs: { choosePath: async () => chosen } });
  expect(await call("files.choose", { title: "Sync", type: "folder", access: "write" })).toBe(
    chosen,
  );
  await call("files.write", `${chosen}/a`, "kept");
  expect(readFileSync(`${chosen}/a`, "utf8")).toBe("kept");
});

test("a lock keeps two hosts' changes apart, and goes with its isolate", async () => {
  const { start } = testMachine();
  const [first, second] = [await start(), await start()];
  await first.call("files.write", "$DATA/count", "0");
  const count = `const { files } = tabext;
    await Promise.all([1, 2, 3, 4, 5].map(() => files.withLock("$DATA/count", async () =>
      files.write("$DATA/count", String(Number(await files.readText("$DATA/count")) + 1)))));`;
  await Promise.all([first.run(count), second.run(count)]);
  expect(await first.call("files.readText", "$DATA/count")).toBe("10");

  await first.run(`await new Promise((held) =>
    tabext.files.withLock("$DATA/count", () => new Promise(() => held())))`);
  first.isolate.stop();
  expect(await second.run(`return tabext.files.withLock("$DATA/count", async () => 1)`)).toBe(1);
});

test.skipIf(process.platform !== "linux")(
  "no permission reaches a process's environment, or passes through its links",
  async () => {
    const { start, user } = testMachine();
    const everything = await start(["files:read:/"]);
    await expect(everything.call("files.readText", "/proc/self/environ")).rejects.toMatchObject(
      failing("denied"),
    );
    const disguised = await start(["files:read:/proc/self/root"]);
    await expect(disguised.call("files.list", user.root)).rejects.toMatchObject(failing("denied"));
  },
);
