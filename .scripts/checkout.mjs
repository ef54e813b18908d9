// Brings a checkout up to date. It runs before any dependency is there, so it uses none.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run } from "./run.mjs";

const SOURCE_FOLDERS = ["sdk", "signing", "host", "extensions-official", "extensions-contrib"];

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
  const stamp = join(ROOT, ".build/cache/built-at");
  if (!existsSync(stamp)) return false;
  const builtAt = Number(readFileSync(stamp, "utf8"));
  const sources = SOURCE_FOLDERS.flatMap((folder) => {
    const files = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
    return [folder, ...files.map((file) => join(folder, file))];
  });
  return [...sources, "package-lock.json"].every(
    (path) => statSync(join(ROOT, path)).mtimeMs < builtAt,
  );
}

/** Installs and builds what is missing, or exits. */
export function prepareCheckout() {
  if (!dependenciesAreCurrent()) {
    console.error("Installing dependencies. On Node 20 this compiles isolated-vm, which is slow.");
    if (!run("npm", ["ci", "--include=dev"])) process.exit(1);
  }
  if (!buildIsCurrent() && !run(process.execPath, [".scripts/build.mjs"])) process.exit(1);
}
