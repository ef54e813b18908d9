import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";

/**
 * On Windows npm is a batch file, which only a shell can start. So its script is run instead.
 * @param {readonly string[]} args
 * @returns {[program: string, args: string[]]}
 */
export function npmCommand(args) {
  if (process.platform !== "win32") return ["npm", [...args]];
  const besideNode = join(dirname(process.execPath), "node_modules/npm/bin/npm-cli.js");
  const running = process.env["npm_execpath"];
  return [process.execPath, [running?.endsWith("npm-cli.js") ? running : besideNode, ...args]];
}

/**
 * Runs npm in a folder, whatever the flags of the install that this script is part of.
 * @param {string} folder
 * @param {readonly string[]} args
 * @param {NodeJS.ProcessEnv} [variables]
 * @returns {string}
 */
export function npm(folder, args, variables) {
  const flags = ["--global=false", "--dry-run=false", "--prefix", folder];
  return execFileSync(...npmCommand([...flags, ...args]), {
    cwd: folder,
    env: { ...process.env, ...variables },
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 2 ** 28,
  });
}
