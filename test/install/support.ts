import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, relative } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect } from "vitest";
import { sourcePath } from "../../host/os/paths.ts";
import { fromCondaForge } from "../support/conda-forge.ts";
import { writeFiles } from "../support/home.ts";

/** Long enough to compile isolated-vm on a busy machine, should npm's cache not have it. */
export const INSTALL_TIMEOUT = 30 * 60_000;

/** Gives the function that makes folders, which last until the file's tests end. */
export function useFolders() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "tabext-install-")));
  afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }), INSTALL_TIMEOUT);
  return (name, files = {}) => {
    mkdirSync(join(root, name), { recursive: true });
    return writeFiles(join(root, name), files);
  };
}

/** This environment, with a given Node first in PATH and none of the checkout's tools. */
export function environment(node = process.execPath) {
  const folders = process.env.PATH.split(delimiter).filter((it) => !it.includes("node_modules"));
  const PATH = [dirname(node), ...folders].join(delimiter);
  return { ...process.env, PATH, npm_config_prefer_offline: "true", npm_config_audit: "false" };
}

/** Runs a program that must succeed. */
export function run(cwd, [program, ...args], env = environment()) {
  return promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 });
}

/** Makes a repository of the checkout as it stands, uncommitted changes included. */
export async function freshClone(folder) {
  const isSource = (path) =>
    !/^(node_modules|\.build|\.git|[^/]*\.tgz)$/.test(relative(sourcePath(), path));
  cpSync(sourcePath(), folder, { recursive: true, filter: isSource });
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  await run(folder, ["git", "init", "--quiet"]);
  await run(folder, ["git", "add", "--all"]);
  await run(folder, ["git", ...author, "commit", "--quiet", "--no-gpg-sign", "--message=Test"]);
  return folder;
}

async function nodeFromNpm(folder, major) {
  writeFiles(folder, { "package.json": { allowScripts: { node: true } } });
  await run(folder, ["npm", "install", `node@${major}`]);
  // The platform's own package has the headers beside the program, so nothing else is downloaded.
  const packages = join(folder, "node_modules/node/node_modules");
  const platform = readdirSync(packages).find((name) => name.startsWith("node-"));
  return join(packages, platform, "bin/node");
}

/** Installs a major version of Node, and gives its program. Only conda-forge's has its own npm. */
export function installNode(folder, major) {
  return fromCondaForge(folder, `nodejs=${major}`, "node").catch(() => nodeFromNpm(folder, major));
}

/** The newest Node and npm that Tabext supports. Gives Node's program, and their environment. */
export async function installNewest(folder) {
  const node = await installNode(folder, 26);
  const npm = writeFiles(join(folder, "npm"), { "package.json": {} });
  await run(npm, ["npm", "install", "npm@12"], environment(node));
  const env = environment(node);
  env.PATH = [join(npm, "node_modules/.bin"), env.PATH].join(delimiter);
  expect((await run(folder, ["npm", "--version"], env)).stdout).toMatch(/^12\./);
  return { node, env };
}
