// Brings a checkout up to date. It runs before any dependency is there, so it uses none.
import { existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { npmCommand } from "./isolated-vm/npm.mjs";
import { ROOT, runOrExit } from "./run.mjs";

export const BUILD_STAMP = join(ROOT, ".build/cache/built-at");
export const SOURCE_FOLDERS = [
  "sdk",
  "signing",
  "host",
  "extensions-official",
  "extensions-contrib",
];

/** @returns {boolean} */
function dependenciesAreCurrent() {
  /** @type {{ packages: Record<string, { version: string, optional?: boolean }> }} */
  const lock = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  return Object.entries(lock.packages).every(([path, locked]) => {
    if (path === "" || locked.optional) return true;
    const manifest = join(ROOT, path, "package.json");
    if (!existsSync(manifest)) return false;
    return JSON.parse(readFileSync(manifest, "utf8")).version === locked.version;
  });
}

/** @returns {boolean} */
function buildIsCurrent() {
  if (!existsSync(BUILD_STAMP)) return false;
  const builtAt = Number(readFileSync(BUILD_STAMP, "utf8"));
  const sources = SOURCE_FOLDERS.flatMap((folder) => {
    const files = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
    return [folder, ...files.map((file) => join(folder, file))];
  });
  return [...sources, "package.json", "package-lock.json", "tsconfig.json"].every(
    (path) => lstatSync(join(ROOT, path)).mtimeMs < builtAt,
  );
}

/**
 * Installs into the checkout, whatever the flags of an npm that this runs under.
 * @param {readonly string[]} flags
 */
export function installDependencies(flags = []) {
  console.error("Installing dependencies.");
  const here = ["--global=false", "--dry-run=false", "--prefix", ROOT];
  runOrExit(...npmCommand(["ci", "--include=dev", "--include=optional", ...here, ...flags]));
}

export function provideIsolatedVm() {
  runOrExit(process.execPath, [".scripts/postinstall.mjs"]);
}

export function build() {
  runOrExit(process.execPath, [".scripts/build.mjs"]);
}

/** Installs and builds what is missing, or exits. */
export function prepareCheckout() {
  if (!dependenciesAreCurrent()) installDependencies(["--foreground-scripts"]);
  provideIsolatedVm();
  if (!buildIsCurrent()) build();
}
