import fc from "fast-check";
import { execFileSync } from "node:child_process";
import { statSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readZip } from "../../host/packages/files/read-zip.ts";
import { PackageError } from "../../host/packages/package-error.ts";
import { loadPackage } from "../../host/packages/load.ts";
import { generateKeys } from "../../signing/keys.ts";
import { packageFolder, savedFile, zipOf } from "../support/packages.ts";

const CONFIG = { "Config.yaml": "name: Demo" };
const LINK = 0o120777;

const loadZip = (entries, name = "Demo.tabext") => loadPackage(savedFile(name, zipOf(entries)));
const pathsOf = async (loading) => [...(await (await loading).readFiles()).keys()].sort();

/** Changes a field in the last entry of a zip's directory. */
function patchEntry(zip, change) {
  change(zip.subarray(zip.lastIndexOf("PK\x01\x02")));
  return savedFile("Demo.tabext", zip);
}

describe("an archive", () => {
  it("may come from Finder, with a wrapping folder and litter", async () => {
    const loading = loadZip({
      "Demo.tabext/": "",
      "Demo.tabext/Config.yaml": "name: Demo",
      "Demo.tabext/.DS_Store": "x",
      "Demo.tabext/cafe\u0301.txt": "x",
      "__MACOSX/Demo.tabext/._Config.yaml": "x",
      ".DS_Store": "x",
    });
    expect(await pathsOf(loading)).toEqual(["Config.yaml", "café.txt"]);
  });

  it("may hold UTF-8 names without saying so", async () => {
    const path = patchEntry(zipOf({ ...CONFIG, "é.txt": "" }), (entry) =>
      entry.writeUInt16LE(0, 8),
    );
    expect(await pathsOf(loadPackage(path))).toEqual(["Config.yaml", "é.txt"]);
  });

  it("may come from Windows, with backslashes", async () => {
    const loading = loadZip({
      "Demo\\Config.yaml": "name: Demo",
      "Demo\\lib\\a.js": "",
      "Demo\\Thumbs.db": "",
    });
    expect(await pathsOf(loading)).toEqual(["Config.yaml", "lib/a.js"]);
  });

  it("keeps run bits and nothing else of a mode", async () => {
    const { folder } = await loadZip({
      ...CONFIG,
      "run.sh": ["", 0o104777],
      plain: ["", 0o100666],
    });
    const specialAndRunBits = (name) => statSync(join(folder, name)).mode & 0o7100;
    expect(["run.sh", "plain"].map(specialAndRunBits)).toEqual([0o100, 0]);
  });

  it("of PopClip takes its format and default identifier from its folder", async () => {
    const { manifest } = await loadZip(
      { "Inner.popclipext/Config.yaml": "name: A" },
      "download (1).zip",
    );
    expect(manifest).toMatchObject({ format: "popclip", identifier: "Inner" });
  });

  it("copies what its own links lead to", async () => {
    const loading = loadZip({
      ...CONFIG,
      "lib/a.js": "1",
      b: ["lib/a.js", LINK],
      c: ["lib", LINK],
    });
    expect(await pathsOf(loading)).toEqual(["Config.yaml", "b", "c/a.js", "lib/a.js"]);
  });

  it.each([
    [{ "../evil": "" }, '"../evil" leaves the package'],
    [{ "a\\..\\..\\evil": "" }, "leaves the package"],
    [{ "/tmp/evil": "" }, "leaves the package"],
    [{ "C:\\evil": "" }, "leaves the package"],
    [{ "__MACOSX/../../evil": "" }, "leaves the package"],
    [{ "a\nb": "" }, "control character"],
    [{ ["a".repeat(300)]: "" }, "255 a name"],
    [{ link: ["/somewhere/else", LINK] }, "The link link leaves the package"],
    [{ "a/link": ["../../else", LINK] }, "The link a/link leaves the package"],
    [{ a: ["b", LINK], b: ["a", LINK] }, "in a circle"],
    [{ "config.YAML": "" }, "collide"],
    [{ "./Config.yaml": "" }, "collide"],
    [{ é: "", "e\u0301": "" }, "collide"],
    [{ a: "", "a/b": "" }, "collide"],
    [{ "a/b": "", a: "" }, "collide"],
    [{ "lib/a": "", "LIB/b": "" }, "collide"],
  ])("with %j is refused", async (entries, cause) => {
    await expect(loadZip({ ...CONFIG, ...entries })).rejects.toThrow(cause);
  });

  it("is refused for too many files", async () => {
    const many = Object.fromEntries(Array.from({ length: 10_001 }, (_, at) => [`f${at}`, ""]));
    await expect(loadZip(many)).rejects.toThrow("the limit is 5000");
  });

  it.each([
    ["declares too much", (entry) => entry.writeUInt32LE(2 ** 30, 24), "limit of 64 MB"],
    ["holds more than it declares", (entry) => entry.writeUInt32LE(10, 24), "too many bytes"],
    ["fails a checksum", (entry) => entry.writeUInt32LE(1, 16), "zeros fails its checksum"],
    ["is encrypted", (entry) => entry.writeUInt16LE(1, 8), "password"],
  ])("is refused when it %s", async (_title, change, cause) => {
    const path = patchEntry(zipOf({ ...CONFIG, zeros: Buffer.alloc(100_000) }), change);
    await expect(loadPackage(path)).rejects.toThrow(cause);
  });

  it.each([
    [zipOf(CONFIG).subarray(0, 60), "The zip archive is damaged"],
    ["<html>Not found</html>", "This is neither a zip archive nor a snippet"],
    ["", "The file is empty"],
  ])("that is none says so", async (content, cause) => {
    await expect(loadPackage(savedFile("A.tabext", content))).rejects.toThrow(`A.tabext: ${cause}`);
  });
});

describe("a folder", () => {
  it("leaves out the author's work files and private keys", async () => {
    const { privateKey, publicKey } = generateKeys();
    const work = {
      ".env": "",
      ".git/HEAD": "",
      "node_modules/a/index.js": "",
      "Demo.tabext": "PK",
    };
    const loading = loadPackage(
      packageFolder({ ...CONFIG, ...work, key: privateKey, "key.pub": publicKey }),
    );
    expect(await pathsOf(loading)).toEqual(["Config.yaml"]);
    expect((await loading).problems[0].message).toContain("private key");
  });

  it("follows a link that stays inside, and refuses any other", async () => {
    const linkedTo = (target) => {
      const folder = packageFolder({ ...CONFIG, "../outside.txt": "secret" });
      symlinkSync(target, join(folder, "link"));
      return loadPackage(folder);
    };
    expect(await pathsOf(linkedTo("Config.yaml"))).toEqual(["Config.yaml", "link"]);
    await expect(linkedTo("../outside.txt")).rejects.toThrow("The link link leaves the package");
    await expect(linkedTo(".")).rejects.toThrow("a folder that holds it");
    await expect(linkedTo("missing")).rejects.toThrow("leads nowhere");
  });

  it("refuses a huge file and a pipe without reading them", async () => {
    const huge = packageFolder({ ...CONFIG, huge: "" });
    truncateSync(join(huge, "huge"), 2 ** 32);
    await expect(loadPackage(huge)).rejects.toThrow("limit of 64 MB");
    const piped = packageFolder(CONFIG);
    execFileSync("mkfifo", [join(piped, "pipe")]);
    await expect(loadPackage(piped)).rejects.toThrow("neither a file nor a folder");
  });
});

it("reads a damaged archive or refuses it with a cause, and no path leaves it", async () => {
  const whole = zipOf({ ...CONFIG, "a/b.txt": "text ".repeat(20), link: ["a", LINK] });
  const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = Buffer.from(whole);
    for (const [position, byte] of changes) bytes[position] = byte;
    const outcome = await readZip(bytes).catch((error) => error);
    if (outcome instanceof Error) return void expect(outcome).toBeInstanceOf(PackageError);
    for (const path of outcome.files.keys())
      expect(join("/package", path)).toBe(`/package/${path}`);
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});
