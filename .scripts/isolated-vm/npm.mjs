import { execFileSync } from "node:child_process";

/**
 * Runs npm in a folder, whatever the flags of the install that this script is part of.
 * @param {string} folder
 * @param {readonly string[]} args
 * @param {NodeJS.ProcessEnv} [variables]
 * @returns {string}
 */
export function npm(folder, args, variables) {
  const flags = ["--global=false", "--dry-run=false", "--prefix", folder];
  return execFileSync("npm", [...flags, ...args], {
    cwd: folder,
    env: { ...process.env, ...variables },
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 2 ** 28,
  });
}
