import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { bundleForNode } from "../../../host/build/bundle.ts";
import { sourcePath } from "../../../host/os/paths.ts";
import { lacks } from "../../support/needs.ts";
import { testUser } from "../../support/user.ts";
import { DATA, LIBRARY, libraryOf, readHome, withLibrary } from "./support/library.ts";

async function saverFor(user) {
  const script = join(user.root, "saver.mjs");
  const entry = fileURLToPath(new URL("support/saving-process.ts", import.meta.url));
  symlinkSync(sourcePath("node_modules"), join(user.root, "node_modules"));
  await bundleForNode({ entryPoints: [entry], outfile: script });
  return [script, join(user.home, DATA)];
}

function startSaving(args) {
  const child = spawn(process.execPath, args);
  const output = { acknowledged: "", complaints: "" };
  child.stdout.on("data", (text) => (output.acknowledged += text));
  child.stderr.on("data", (text) => (output.complaints += text));
  return { child, ended: once(child, "close").then(() => output) };
}

const lines = (text) => text.split("\n").filter(Boolean);
const idsIn = (library) => library.snippets.map(({ id }) => id);

test("every acknowledged edit survives 200 kills in mid-save", async () => {
  const user = testUser();
  const saver = await saverFor(user);
  const acknowledged = [];
  for (let round = 0; round < 200; round++) {
    const { child, ended } = startSaving([...saver, `round${round}`]);
    await Promise.race([once(child.stdout, "data"), ended]);
    // It does nothing but save, so each delay lands in another step of a save.
    setTimeout(() => child.kill("SIGKILL"), round % 20);
    const output = await ended;
    expect(output.complaints).toBe("");
    acknowledged.push(...lines(output.acknowledged));
    const saved = new Set(idsIn(libraryOf(user)));
    expect(acknowledged.filter((id) => !saved.has(id))).toEqual([]);
  }
  expect(acknowledged.length).toBeGreaterThanOrEqual(200);
}, 600_000);

test("processes that save at the same time keep each other's edits", async () => {
  const user = testUser();
  const saver = await saverFor(user);
  await Promise.all(["a", "b", "c"].map((name) => startSaving([...saver, name, "15"]).ended));
  expect(idsIn(libraryOf(user))).toHaveLength(45);
});

describe.skipIf(lacks("bubblewrap"))("on a disk that fills up", () => {
  test("a save fails with the cause, and every acknowledged edit stays", async () => {
    const user = testUser();
    const [script, data] = await saverFor(user);
    const smallDisk = ["--dev-bind", "/", "/", "--size", "65536", "--tmpfs", data];
    const commands = '"$0" "$1" "$2" full; cp "$2/library.json" "$3"';
    const copy = join(user.root, "after.json");
    const shell = ["sh", "-c", commands, process.execPath, script, data, copy];
    const { stdout, stderr } = spawnSync("bwrap", [...smallDisk, ...shell], { encoding: "utf8" });

    expect(stderr).toContain("no space left on device");
    expect(lines(stdout).length).toBeGreaterThan(10);
    expect(idsIn(JSON.parse(readFileSync(copy, "utf8")))).toEqual(lines(stdout));
  });
});

describe("through the command line", () => {
  async function userWithSavedSnippet() {
    const user = testUser();
    await startSaving([...(await saverFor(user)), "kept", "1"]).ended;
    return user;
  }

  test.each([
    ["cut short", (text) => text.slice(0, 80)],
    ["empty", () => ""],
    ["JSON of another shape", () => '{"version": 1, "snippets": 5}'],
  ])("a library that is %s is set aside and recovered, with a notice", async (_name, damage) => {
    const user = await userWithSavedSnippet();
    const damaged = damage(readHome(user, LIBRARY));
    user.write({ [LIBRARY]: damaged });

    const { stdout, stderr } = await user.run(["expand", ";;kept-0"]);
    expect(stdout).toBe("x".repeat(500));
    expect(stderr).toMatch(/library\.json was damaged.*recovered from its last good copy/);
    const aside = readdirSync(join(user.home, DATA)).find((name) => name.includes("damaged"));
    expect(readHome(user, `${DATA}/${aside}`)).toBe(damaged);
    expect(idsIn(libraryOf(user))).toEqual(["kept-0"]);
  });

  test.each([
    ['"expand":"older",', /"expand" stands twice, on line 5/],
    ['"insert":"shout",', /entry 1 of "snippets".*"insert" must be/],
  ])("an edit by hand that adds %s is named, and the file is kept", async (member, notice) => {
    const user = await userWithSavedSnippet();
    const edited = readHome(user, LIBRARY).replace('"key":', `${member}"key":`);
    user.write({ [LIBRARY]: edited });
    const { stdout, stderr } = await user.run(["expand", ";;kept-0"]);
    expect([stdout, stderr]).toEqual(["x".repeat(500), expect.stringMatching(notice)]);
    expect(readFileSync(/kept as (.*)/.exec(stderr)[1], "utf8")).toBe(edited);
  });

  test("one bad byte counts as damage, and does not garble the other letters", async () => {
    const user = await userWithSavedSnippet();
    const bytes = Buffer.from(readHome(user, LIBRARY).replace("xx", "é"));
    bytes[bytes.lastIndexOf("xx")] = 0xff;
    user.write({ [LIBRARY]: bytes });
    const { stdout, stderr } = await user.run(["expand", ";;kept-0"]);
    expect(stdout).toBe("x".repeat(500));
    expect(stderr).toContain("Line 5 has a byte that is not UTF-8");
  });

  test("a library that has gone missing comes back", async () => {
    const user = await userWithSavedSnippet();
    rmSync(join(user.home, LIBRARY));
    expect(await user.output(["expand", ";;kept-0"])).toBe("x".repeat(500));
  });

  test("a library of a newer version is never overwritten, and other snippets work", async () => {
    const newer = '{"version": 99, "things": []}';
    const user = testUser({ [LIBRARY]: newer });
    const sync = await user.run(["sync", user.folder("shared")]);
    expect(sync).toMatchObject({ code: 1, stderr: expect.stringContaining("newer Tabext") });
    expect(await user.output(["expand", ";;shrug"])).toBe("¯\\_(ツ)_/¯");
    expect(readHome(user, LIBRARY)).toBe(newer);
  });

  test("a library edited by hand may have comments, UTF-16 and no ids", async () => {
    const text = '{"version":1,"categories":[], // mine\r\n"snippets":[{"key":"a","expand":"é"},]}';
    const user = testUser({ [LIBRARY]: Buffer.from(`\ufeff${text}`, "utf16le") });
    expect(await user.run(["expand", ";;a"])).toEqual({ code: 0, stdout: "é", stderr: "" });
  });

  test("a deleted snippet does not expand", async () => {
    const deleted_at = new Date().toISOString();
    const user = testUser(withLibrary([{ key: "gone", expand: "text", deleted_at }]));
    expect((await user.run(["expand", ";;gone"])).stdout).toBe(";;gone");
  });
});
