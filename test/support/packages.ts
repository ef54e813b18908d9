import { type Zippable, zipSync } from "fflate";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { loadPackage } from "../../host/packages/load.ts";
import { writeFiles } from "./home.ts";

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "tabext-package-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function packageFolder(files, name = "Demo.tabext") {
  return writeFiles(join(scratchFolder(), name), files);
}

export function loadFiles(files, name?) {
  return loadPackage(packageFolder(files, name));
}

export function savedFile(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Zips texts by path. A value may also be `[text, unixMode]`. */
export function zipOf(entries) {
  const zippable: Zippable = {};
  for (const [path, entry] of Object.entries(entries)) {
    const [content, mode] = Array.isArray(entry) ? entry : [entry];
    zippable[path] = [Buffer.from(content), mode ? { os: 3, attrs: mode * 0x10000 } : {}];
  }
  return Buffer.from(zipSync(zippable));
}

/** Files in memory, from texts by path. */
export function filesOf(texts) {
  return new Map(
    Object.entries(texts).map(([path, text]) => [
      path,
      { content: Buffer.from(text), executable: false },
    ]),
  );
}
