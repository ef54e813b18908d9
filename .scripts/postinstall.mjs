// Makes sure that isolated-vm loads on this Node. It ships, so it imports nothing of ours.
//
// Node 22 and later get the optional dependency, which has binaries. Node 20 needs an older release,
// compiled here: as a dependency, npm would compile it on every Node, and hide a failure.
import { execFileSync, spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const RELEASE = "isolated-vm@5.0.4";
const INTEGRITY =
  "sha512-RYUf/JC4ldWz/oi2BVs8a1XIprQ71q6eQPBwySaF5Apu0KMyf2gIpElbCyPh2OEmRT+FYw1GOKSdkv7jw2KLxw==";
const KEPT_FILES = ["package.json", "LICENSE", "isolated-vm.js", "isolated-vm.d.ts", "out"];

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** npm removes any folder here that it did not install, unless the name starts with a dot. */
const INSTALLED = join(ROOT, "node_modules", ".isolated-vm-node20");
/** One compile serves every later install and upgrade. */
const CACHED = join(
  process.env["npm_config_cache"] || join(homedir(), ".npm"),
  "_tabext",
  [RELEASE, process.platform, process.arch, process.versions.modules].join("-"),
);

/**
 * @param {string} library A package's name or folder.
 * @returns {boolean}
 */
function loads(library) {
  const script = "new (require(process.argv[1]).Isolate)().dispose()";
  const args = ["--no-node-snapshot", "--input-type=commonjs", "--eval", script, library];
  return spawnSync(process.execPath, args, { cwd: ROOT }).status === 0;
}

/**
 * Runs npm in a folder, whatever the flags of the install that this script is part of.
 * @param {string} folder
 * @param {readonly string[]} args
 * @param {NodeJS.ProcessEnv} [variables]
 * @returns {string}
 */
function npm(folder, args, variables) {
  const flags = ["--global=false", "--dry-run=false", "--prefix", folder];
  return execFileSync("npm", [...flags, ...args], {
    cwd: folder,
    env: { ...process.env, ...variables },
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 2 ** 28,
  });
}

/**
 * @param {string} folder
 * @returns {string} The folder of the release's sources.
 */
function download(folder) {
  const report = npm(folder, ["pack", RELEASE, "--json", "--pack-destination", folder]);
  const [{ filename, integrity }] = Object.values(JSON.parse(report));
  if (integrity !== INTEGRITY) throw new Error(`The download of ${RELEASE} has a wrong checksum.`);
  execFileSync("tar", ["-xzf", filename], { cwd: folder });
  return join(folder, "package");
}

/** @param {string} sources */
function compile(sources) {
  // Most installs of Node hold its headers, which saves node-gyp a download.
  const prefix = dirname(dirname(process.execPath));
  if (!existsSync(join(prefix, "include/node/node.h"))) {
    npm(sources, ["run", "rebuild"]);
    return;
  }
  // Through a link, since its makefiles split a path such as "Application Support" at the space.
  const link = join(dirname(sources), "node");
  symlinkSync(prefix, link);
  // A Node with a shared libuv, such as conda's, keeps that library beside itself.
  const { CPPFLAGS = "", LDFLAGS = "" } = process.env;
  npm(sources, ["run", "rebuild", "--", `--nodedir=${link}`], {
    CPPFLAGS: `${CPPFLAGS} -idirafter "${join(link, "include")}"`,
    LDFLAGS: `${LDFLAGS} -L"${join(link, "lib")}"`,
  });
}

function requireCompiler() {
  const { CXX = "c++", PYTHON = "python3" } = process.env;
  const isMissing = (/** @type {string} */ tool) =>
    spawnSync(`${tool} --version`, { shell: true }).status !== 0;
  const missing = [CXX, "make", PYTHON].filter(isMissing);
  if (missing.length > 0) throw new Error(`These programs are missing: ${missing.join(", ")}.`);
}

function fillCache() {
  requireCompiler();
  console.error(`Compiling ${RELEASE} for Node 20. This takes a few minutes, once.`);
  const work = mkdtempSync(join(tmpdir(), "tabext-compile-"));
  try {
    const sources = download(work);
    compile(sources);
    mkdirSync(dirname(CACHED), { recursive: true });
    const fresh = mkdtempSync(`${CACHED}.`);
    for (const name of KEPT_FILES) {
      cpSync(join(sources, name), join(fresh, name), { recursive: true });
    }
    rmSync(CACHED, { recursive: true, force: true });
    renameSync(fresh, CACHED);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

function installForNode20() {
  if (loads(INSTALLED)) return;
  if (!loads(CACHED)) fillCache();
  rmSync(INSTALLED, { recursive: true, force: true });
  // Made first, or it would take the mode of the cache's folder, which only its owner may read.
  mkdirSync(INSTALLED, { recursive: true });
  for (const name of KEPT_FILES) {
    cpSync(join(CACHED, name), join(INSTALLED, name), { recursive: true });
  }
  if (!loads(INSTALLED)) throw new Error(`${RELEASE} was compiled, but does not load.`);
}

try {
  if (Number.parseInt(process.versions.node) < 22) installForNode20();
  else if (!loads("isolated-vm")) throw new Error("npm left it out, or could not compile it.");
} catch (error) {
  const cause = error instanceof Error ? error.message : String(error);
  console.error(cause.split("\n").slice(-30).join("\n"));
  console.error(
    `Tabext needs isolated-vm, which could not be installed for Node ${process.versions.node}. ` +
      "Install python3, make and a C++ compiler, or use Node 22 or 24, and keep optional dependencies.",
  );
  process.exit(1);
}
