import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { download } from "./download.mjs";
import { loads } from "./library.mjs";
import { npm } from "./npm.mjs";

/** @import { Release } from "../../host/os/isolated-vm-binaries.mjs" */

/** @param {string} sources */
function rebuild(sources) {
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
  if (missing.length === 0) return;
  throw new Error(`It has to be compiled, and these programs are missing: ${missing.join(", ")}.`);
}

/**
 * One compile serves every later install and upgrade, from npm's cache.
 * @param {Release} release
 * @returns {string} The path of the binary.
 */
export function compile(release) {
  const name = `isolated-vm@${release.version}`;
  const cached = join(
    process.env["npm_config_cache"] || join(homedir(), ".npm"),
    "_tabext",
    [name, process.platform, process.arch, process.versions.modules].join("-"),
    "out/isolated_vm.node",
  );
  if (!loads(cached)) {
    requireCompiler();
    console.error(`Compiling ${name} for Node ${process.versions.node}. This takes minutes, once.`);
    const work = mkdtempSync(join(tmpdir(), "tabext-compile-"));
    try {
      const sources = download(release, work);
      rebuild(sources);
      mkdirSync(dirname(cached), { recursive: true });
      copyFileSync(join(sources, "build/Release/isolated_vm.node"), cached);
    } finally {
      rmSync(work, { recursive: true, force: true });
    }
  }
  return cached;
}
