import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";

/**
 * Makes a module of a binary.
 * @param {string} library The module's path.
 * @param {string} binary
 */
export function writeLibrary(library, binary) {
  const copy = library.replace(/\.cjs$/, ".node");
  mkdirSync(dirname(library), { recursive: true });
  // Writing into a binary would crash a host that has loaded it.
  copyFileSync(binary, `${copy}.new`);
  renameSync(`${copy}.new`, copy);
  writeFileSync(library, `module.exports = require("./${basename(copy)}").ivm;\n`);
}

/**
 * @param {string | undefined} path A binary, or its module.
 * @returns {path is string}
 */
export function loads(path) {
  if (path === undefined) return false;
  const script = "const it = require(process.argv[1]); new (it.ivm ?? it).Isolate().dispose()";
  const args = ["--no-node-snapshot", "--input-type=commonjs", "--eval", script, path];
  return spawnSync(process.execPath, args).status === 0;
}
