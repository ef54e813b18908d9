import { closeSync, existsSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join, toNamespacedPath } from "node:path";
import { describe, expect, test } from "vitest";
import { withLock } from "../../host/os/lock.ts";
import { sdkPath } from "../../host/os/paths.ts";
import { dll } from "../../host/os/win32/dll.ts";
import { addedPermissions } from "../../host/permissions/permission.ts";
import { writeAtomically } from "../../host/storage/atomic-write.ts";
import { isWindows } from "../support/needs.ts";
import { failing, testMachine } from "../support/resources.ts";
import { testUser } from "../support/user.ts";

const getShortPath = dll("kernel32")("uint GetShortPathNameW(str16 path, void *short, uint size)");

function shortPathOf(path) {
  const buffer = Buffer.alloc(2000);
  return buffer.toString("utf16le", 0, 2 * getShortPath(path, buffer, 1000));
}

/** As a virus scanner does: until it lets go, the file cannot be replaced, moved or removed. */
function holdFor(path, ms) {
  const UV_FS_O_EXLOCK = 0x1000_0000;
  const descriptor = openSync(path, UV_FS_O_EXLOCK);
  setTimeout(() => closeSync(descriptor), ms);
}

describe.runIf(isWindows)("on Windows", () => {
  test("a granted folder is reached by any spelling, and the SDK gives one", async () => {
    const { start, user } = testMachine();
    const notes = user.folder("Long Notes", { "a.txt": "mine" });
    const { call } = await start([`files:read:${notes}`]);
    for (const folder of [notes, sdkPath(notes), notes.toUpperCase(), shortPathOf(notes)]) {
      expect(await call("files.readText", `${folder}\\x/..\\A.TXT`)).toBe("mine");
    }
    expect(await call("files.resolve", `${notes}\\b\\..\\a.txt`)).toBe(`${sdkPath(notes)}/a.txt`);
    await call("files.write", "$DATA\\deep\\b.txt", "");
    expect(await call("files.walk", "$DATA")).toEqual(["deep/b.txt"]);
  });

  test("a granted folder cannot be left", async () => {
    const { start, user } = testMachine();
    const notes = user.folder("notes");
    const outside = user.folder("notes-private", { "b.txt": "private" });
    const { call } = await start([`files:write:${notes}`, `files:read:${notes}\\..`]);
    const denied = failing("denied", "notes-private/b.txt");
    const ways = [`${notes}\\..\\notes-private`, outside, "$DATA\\..\\..\\..\\..\\notes-private"];
    for (const way of ways) {
      await expect(call("files.readText", `${way}\\b.txt`)).rejects.toMatchObject(denied);
    }
  });

  test("no spelling reaches Tabext's own files", async () => {
    const { start, user } = testMachine();
    user.write({ "config.json": "{}", "data/other/secrets.json": "{}", "packages/p/a": "" });
    user.write({ "trusted-folders.json": "{}", "snippets.toml": "free" });
    const { call } = await start(["files:write:/"]);
    expect(await call("files.readText", `${user.home}\\snippets.toml`)).toBe("free");
    expect(await call("files.walk", user.home)).toEqual(["snippets.toml"]);

    const own = [
      "config.json",
      "data\\other\\secrets.json",
      "packages\\p\\a",
      "trusted-folders.json",
    ];
    for (const path of own.map((name) => join(user.home, name))) {
      const same = [path, sdkPath(path), path.toUpperCase(), path.toLowerCase(), shortPathOf(path)];
      const odd = [`${path}.`, `${path} `, `${path}::$DATA`, `${path}:hidden`];
      const devices = [toNamespacedPath(path), `\\\\.\\${path}`, `\\??\\${path}`, path.slice(2)];
      const ways = [
        ...same.map((way) => [way, failing("denied", "Tabext's own")]),
        ...odd.map((way) => [way, failing("invalid", "Windows cannot hold")]),
        ...devices.map((way) => [way, failing("denied", "must start with a drive")]),
      ];
      for (const [way, refusal] of ways) {
        await expect(call("files.readText", way), way).rejects.toMatchObject(refusal);
        await expect(call("files.write", way, "x"), way).rejects.toMatchObject(refusal);
        await expect(call("files.remove", way), way).rejects.toMatchObject(refusal);
      }
    }
    const fresh = call("files.write", "$TABEXT_HOME\\PACKAGES\\new\\a", "");
    await expect(fresh).rejects.toMatchObject(failing("denied"));
  });

  test("a device's name is no file, even in the extension's own folder", async () => {
    const { call } = await testMachine().start();
    for (const name of ["NUL", "con.txt", "a/COM1/b", "a?"]) {
      await expect(call("files.write", `$DATA/${name}`, "")).rejects.toMatchObject(
        failing("invalid"),
      );
    }
  });

  test("a share needs a permission that names it", async () => {
    const { call } = await testMachine().start(["files:read:/"]);
    const denied = failing("denied", "files:read://localhost/none/a");
    await expect(call("files.stat", "\\\\localhost\\none\\a")).rejects.toMatchObject(denied);
    const wanted = ["files:read://localhost/none", "files:read:c:/users/ADA", "files:read:D:/"];
    expect(addedPermissions(wanted, ["files:read:/"], [])).toEqual([wanted[0]]);
    expect(addedPermissions(wanted.slice(1), ["files:read:C:\\Users"], [])).toEqual([wanted[2]]);
  });

  // The harness shares drive C so. On a real Windows it takes an administrator.
  test.runIf(process.env.TABEXT_DRIVE_SHARE)(
    "a share of this computer is no way round the guard",
    async () => {
      const { start, user } = testMachine();
      user.write({ "config.json": "{}" });
      const share = process.env.TABEXT_DRIVE_SHARE;
      const { call } = await start([`files:write:${share}`]);
      const path = share + join(user.home, "config.json").slice(2);
      expect(existsSync(path)).toBe(true);
      await expect(call("files.readText", path)).rejects.toMatchObject(
        failing("denied", "Tabext's own"),
      );
    },
  );

  test("a watch reports paths as the SDK spells them", async () => {
    const { start, project } = testMachine();
    const { run } = await start(["files:write:$PROJECT"]);
    const changed = await run(`return new Promise(async (resolve) => {
      await tabext.files.watch("$PROJECT", (paths) => paths.some((path) => path.endsWith("a.txt")) && resolve(paths), { recursive: true });
      await tabext.files.write("$PROJECT/a.txt", "");
    })`);
    expect(changed).toContain(`${sdkPath(project)}/a.txt`);
  });

  test("a file that is held for a moment is still replaced, moved and removed", async () => {
    const { start, project } = testMachine();
    const { call } = await start(["files:write:$PROJECT"]);
    const path = join(project, "a.txt");
    await writeAtomically(path, "one");
    holdFor(path, 300);
    await writeAtomically(path, "two");
    holdFor(path, 300);
    await call("files.write", path, `${await call("files.readText", path)} three`);
    holdFor(path, 300);
    await call("files.rename", path, `${path}.moved`);
    expect(readFileSync(`${path}.moved`, "utf8")).toBe("two three");
    holdFor(`${path}.moved`, 300);
    await call("files.remove", `${path}.moved`);
    expect(readdirSync(project)).toEqual([]);
  });

  test("a file that stays held is left whole, and the write fails", async () => {
    const { home } = testUser({ "a.txt": "old" });
    const descriptor = openSync(join(home, "a.txt"), "r");
    const outcome = await writeAtomically(join(home, "a.txt"), "new").catch((error) => error.code);
    closeSync(descriptor);
    expect([outcome, readdirSync(home)]).toEqual(["EPERM", ["a.txt"]]);
    expect(readFileSync(join(home, "a.txt"), "utf8")).toBe("old");
  });

  test("a lock has one holder at a time, and leaves no file", async () => {
    const { home } = testUser();
    const path = join(home, "state");
    let holders = 0;
    const hold = async () => {
      const seen = ++holders;
      await writeAtomically(path, "");
      holders--;
      return seen;
    };
    const turns = await Promise.all(Array.from({ length: 8 }, () => withLock(path, hold)));
    expect([new Set(turns), readdirSync(home)]).toEqual([new Set([1]), ["state"]]);
  });

  test("commands that change one file at once lose nothing", async () => {
    const user = testUser();
    const identifiers = ["org.tabext.basics", "org.tabext.scopes", "org.tabext.providers"];
    await Promise.all(identifiers.map((identifier) => user.output(["disable", identifier])));
    const disabled = (await user.json(["list"])).filter(({ enabled }) => !enabled);
    expect(disabled.map(({ identifier }) => identifier).sort()).toEqual(identifiers.sort());
  });
});
