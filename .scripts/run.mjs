import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/**
 * Runs a program in the project's root, on this terminal, and tells whether it succeeded.
 * @param {string} program
 * @param {readonly string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {boolean}
 */
export function run(program, args, env = {}) {
  const result = spawnSync(program, args, {
    cwd: ROOT,
    stdio: "inherit",
    env: { ...process.env, ...env },
  });
  if (result.error) console.error(`Could not run ${program}: ${result.error.message}`);
  return result.status === 0;
}

/**
 * @param {string} program
 * @param {readonly string[]} args
 */
export function runOrExit(program, args) {
  if (!run(program, args)) process.exit(1);
}
