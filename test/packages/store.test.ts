import {
  appendFileSync,
  chmodSync,
  cpSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { PackageStore } from "../../host/install/store.ts";
import { writeFolder } from "../../host/packages/files/write-folder.ts";
import { OFFICIAL_KEY_FILE } from "../../host/packages/official.ts";
import { watchFile } from "../../host/storage/watch.ts";
import { revisionOf } from "../../signing/files.ts";
import { generateKeys, parsePrivateKey } from "../../signing/keys.ts";
import { signFiles } from "../../signing/signature.ts";
import { writeFiles } from "../support/home.ts";
import { filesOf, scratchFolder } from "../support/packages.ts";

const OFFICIAL = "org.tabext.demo";
const PACK = {
  "Config.yaml": "name: Pack\nidentifier: pack\nmain: main.ts\nsnippets: [{ key: a, expand: one }]",
  "main.ts": "export default 1;",
};

/** What a build leaves, under a new key each time. */
async function buildOfficial(folder) {
  const { privateKey, publicKey } = generateKeys();
  const config = `name: Demo\nidentifier: ${OFFICIAL}\npermissions: [clipboard, keys]`;
  rmSync(folder, { recursive: true, force: true });
  await writeFolder(
    join(folder, "demo"),
    signFiles(filesOf({ "Config.yaml": config }), parsePrivateKey(privateKey)),
  );
  writeFileSync(join(folder, OFFICIAL_KEY_FILE), publicKey);
}

async function put(store, texts, identifier = "pack") {
  const files = filesOf(texts);
  const record = { identifier, name: "Pack", version: "0.0.0", format: "tabext", agreed: [] };
  const origin = { revision: revisionOf(files), signedOfficially: false, suspended: false };
  await store.put({ ...record, ...origin }, files, await store.installation(identifier));
  return store.get(identifier);
}

async function setUp() {
  const root = scratchFolder();
  const [home, official] = [join(root, "home"), join(root, "official")];
  await buildOfficial(official);
  return { root, home, official, store: new PackageStore(home, official) };
}

describe("an official extension", () => {
  it("is enabled, trusted and granted its permissions, and cannot be uninstalled", async () => {
    const { store } = await setUp();
    expect(await store.list()).toMatchObject([
      { official: true, enabled: true, signature: "trusted", granted: ["clipboard", "keys"] },
    ]);
    await expect(store.uninstall(OFFICIAL)).rejects.toThrow("tabext disable");
  });

  it("keeps its data and the user's choices through a rebuild with another key", async () => {
    const { store, official } = await setUp();
    const before = await store.get(OFFICIAL);
    const dataFolder = store.dataFolder(OFFICIAL);
    await store.revoke(OFFICIAL, "keys");
    await buildOfficial(official);
    const after = await store.get(OFFICIAL);
    expect(after.publisher).not.toBe(before.publisher);
    expect(after).toMatchObject({ enabled: true, signature: "trusted", granted: ["clipboard"] });
    expect(store.dataFolder(OFFICIAL)).toBe(dataFolder);
  });

  it.each([
    ["edited", (folder) => appendFileSync(join(folder, "Config.yaml"), "\n")],
    ["stripped of its signature", (folder) => rmSync(join(folder, "_Signature.json"))],
    [
      "signed by another key",
      (folder) => writeFileSync(join(folder, "..", OFFICIAL_KEY_FILE), generateKeys().publicKey),
    ],
  ])("does not load once %s", async (_title, alter) => {
    const { store } = await setUp();
    alter((await store.get(OFFICIAL)).folder);
    expect(await store.get(OFFICIAL)).toMatchObject({ enabled: false, signature: "invalid" });
  });
});

describe("an installed package", () => {
  function editKeepingSizeAndTime(folder) {
    const path = join(folder, "Config.yaml");
    const { atime, mtime } = statSync(path);
    writeFileSync(path, readFileSync(path, "utf8").replace("one", "two"));
    utimesSync(path, atime, mtime);
  }

  it.each([
    ["a changed file", editKeepingSizeAndTime],
    ["an added file", (folder) => writeFiles(folder, { ".hidden/a.js": "" })],
    ["a removed file", (folder) => rmSync(join(folder, "main.ts"))],
    ["a new run bit", (folder) => chmodSync(join(folder, "main.ts"), 0o755)],
    ["no folder", (folder) => rmSync(folder, { recursive: true })],
  ])("with %s does not load, and installing it again mends it", async (_title, alter) => {
    const { store } = await setUp();
    const loaded = await put(store, PACK);
    await loaded.compileMain();
    alter(loaded.folder);

    await expect(loaded.compileMain()).rejects.toThrow();
    const altered = await store.get("pack");
    expect(altered).toMatchObject({
      enabled: false,
      signature: "invalid",
      manifest: { items: [] },
    });
    expect(altered.problems[0].message).toContain("has been altered");
    await expect(store.setEnabled("pack", true)).rejects.toThrow("has been altered");
    expect((await put(store, PACK)).enabled).toBe(true);
  });

  it("survives Finder's litter, a moved home and an edited cache", async () => {
    const { store, root, home, official } = await setUp();
    writeFiles((await put(store, PACK)).folder, { ".DS_Store": "x" });
    await store.list();
    const cache = join(home, "cache", "manifests");
    writeFileSync(cache, readFileSync(cache, "utf8").replace('"one"', '"two"'));
    cpSync(home, join(root, "moved"), { recursive: true });
    for (const each of [store, new PackageStore(join(root, "moved"), official)]) {
      expect(await each.get("pack")).toMatchObject({
        enabled: true,
        manifest: { items: [{ template: "one" }] },
      });
    }
  });

  it("is not read again while it is unchanged", async () => {
    const { store, home } = await setUp();
    await put(store, PACK);
    const cacheFile = () => statSync(join(home, "cache", "manifests")).ino;
    const before = cacheFile();
    await store.list();
    expect(cacheFile()).toBe(before);
  });

  it("keeps being disabled, and its revoked permissions, through an update", async () => {
    const { store, home } = await setUp();
    await put(store, PACK);
    await store.grant("pack", "files:read:/notes");
    await store.revoke("pack", "keys");
    await store.setEnabled("pack", false);
    expect(await put(store, { ...PACK, "more.txt": "" })).toMatchObject({
      enabled: false,
      granted: ["files:read:/notes"],
      revoked: ["keys"],
    });
    expect(readdirSync(join(home, "packages"))).toHaveLength(1);
  });

  it("loses what it wrote during its uninstall, and only then", async () => {
    const { store, home } = await setUp();
    await put(store, PACK);
    const writeAndErase = async (identifier) => {
      writeFiles(store.dataFolder(identifier), { "storage.json": "{}" });
      await store.eraseIfUninstalled(identifier);
      return readdirSync(join(home, "data"));
    };
    expect(await writeAndErase(OFFICIAL)).toEqual([OFFICIAL]);
    expect(await writeAndErase("pack")).toEqual([OFFICIAL, "pack"]);
    await store.uninstall("pack");
    expect(await writeAndErase("pack")).toEqual([OFFICIAL]);
    rmSync(join(home, "packages.json"));
    expect(await writeAndErase("pack")).toEqual([OFFICIAL, "pack"]);
  });

  it("is not replaced by an install that was agreed to before it came", async () => {
    const { store } = await setUp();
    await put(store, PACK);
    const racing = store.put(await store.installation("pack"), filesOf(PACK), undefined);
    await expect(racing).rejects.toThrow("Another install changed Pack");
  });
});

it("gives every identifier a data folder of its own inside the home", async () => {
  const { store, home } = await setUp();
  const identifiers = ["a.b", "A.b", "..", "../../up", "a/b", "日本語", "x".repeat(200)];
  const folders = identifiers.map((identifier) => store.dataFolder(identifier));
  expect(new Set(folders.map((folder) => folder.toLowerCase())).size).toBe(identifiers.length);
  expect(new Set(folders.map((folder) => join(folder, "..")))).toEqual(
    new Set([join(home, "data")]),
  );
});

it("tells a watcher of what another store changes", async () => {
  const { store, home, official } = await setUp();
  await store.list();
  const listener = vi.fn();
  onTestFinished(store.watch(listener));
  await new PackageStore(home, official).setEnabled(OFFICIAL, false);
  await expect.poll(() => listener.mock.calls.length).toBeGreaterThan(0);
  expect((await store.get(OFFICIAL)).enabled).toBe(false);
});

it("tells a watcher of each of its own changes once", async () => {
  const { store, home } = await setUp();
  const listener = vi.fn(async () => {});
  onTestFinished(store.watch(listener));
  for (const [index, enabled] of [false, true].entries()) {
    const seen = new Promise((resolve) => {
      onTestFinished(watchFile(join(home, "packages.json"), resolve));
    });
    await store.setEnabled(OFFICIAL, enabled);
    await seen;
    expect(listener).toHaveBeenCalledTimes(index + 1);
  }
});
