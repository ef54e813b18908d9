import { execFileSync } from "node:child_process";
import { once } from "node:events";
import {
  closeSync,
  cpSync,
  mkdirSync,
  openSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import { WINE_ROOT } from "../../../../.scripts/debian-roots.mjs";
import { SYSTEMS_PACKAGES } from "../../../../.scripts/system-packages.mjs";
import { sourcePath } from "../../../../host/os/paths.ts";
import { lacksMicromamba } from "../../../support/conda-forge.ts";
import { entering } from "../../../support/debian-root.ts";
import { lacks } from "../../../support/needs.ts";
import { startScreen } from "../../../support/x11.ts";
import { supply, windowsLibraries, windowsNode } from "./supplies.ts";

export const lacksWine = lacks(...SYSTEMS_PACKAGES) || !WINE_ROOT.isThere() || lacksMicromamba();

const LOADER = "/usr/lib/wine/wine64";
const SERVER = "/usr/lib/wine/wineserver64";
/** No .NET, no browser engine, no menu entries on this machine, and no debugger's dialog. */
const WINE_ENV = {
  WINEDLLOVERRIDES: "mscoree,mshtml=;winemenubuilder.exe,winedbg.exe=d",
  WINEDEBUG: process.env.WINEDEBUG ?? "-all",
  WINESERVER: SERVER,
};
/** Where the Node of the tests is, inside Wine. */
const NODE_FOLDER = "/node";
/** It has nearly all of a prefix's 770 MB, so it is shared and not copied. */
const SYSTEM_FOLDER = "drive_c/windows/system32";
/** The usual file needs a HOME, which Wine keeps from the programs that it starts. */
const FONTS = `<fontconfig><dir>/usr/share/fonts</dir><cachedir>/var/cache/fontconfig</cachedir></fontconfig>`;

function newPrefix(folder) {
  mkdirSync(folder);
  const script = `${LOADER} wineboot --init && ${SERVER} --wait`;
  const args = [...entering(WINE_ROOT), "--bind", folder, folder, "sh", "-c", script];
  const env = { PATH: process.env.PATH, HOME: folder, WINEPREFIX: folder, ...WINE_ENV };
  execFileSync("bwrap", args, { env, stdio: ["ignore", "ignore", "pipe"] });
}

/**
 * A Windows of one's own, on a screen of its own. It sees the checkout on drive Z, with the
 * libraries that it would have on Windows.
 */
export async function startWine({ size } = {}) {
  const recipe = String(statSync(WINE_ROOT.path).mtimeMs);
  const template = await supply("wine-prefix", recipe, newPrefix);
  const [nodeFolder, libraries] = [await windowsNode(), await windowsLibraries()];
  const screen = await startScreen({ size });
  const prefix = join(screen.folder, "wine");
  const driveC = join(prefix, "drive_c");
  const filter = (path) => dirname(path) !== join(template, SYSTEM_FOLDER);
  cpSync(template, prefix, { recursive: true, verbatimSymlinks: true, filter });

  const cache = join(screen.folder, "build-cache");
  mkdirSync(cache);
  const inside = [
    "--die-with-parent",
    entering(WINE_ROOT),
    ["--ro-bind", join(template, SYSTEM_FOLDER), join(prefix, SYSTEM_FOLDER)],
    ["--ro-bind", nodeFolder, NODE_FOLDER],
    ["--ro-bind", libraries, sourcePath("node_modules")],
    ["--bind", cache, sourcePath(".build", "cache")],
  ].flat();
  const wineEnv = { ...WINE_ENV, WINEPREFIX: prefix, FONTCONFIG_FILE: join(prefix, "fonts.conf") };
  writeFileSync(wineEnv.FONTCONFIG_FILE, FONTS);
  screen.launch("bwrap", [...inside, SERVER, "--foreground", "--persistent"], { env: wineEnv });
  // Wine's programs leave their process group, so only their server can end them all.
  screen.onStop(() =>
    once(screen.launch("bwrap", [...inside, SERVER, "--kill"], { env: wineEnv }), "exit"),
  );
  let launched = 0;

  /** A path of this machine, as Wine's programs spell it. */
  function pathOf(path) {
    const onC = relative(driveC, path);
    return (onC.startsWith("..") ? `Z:${path}` : `C:/${onC}`).replaceAll("/", "\\");
  }

  /** Starts a Windows program. Its streams are files, since Node cannot use a pipe of Linux there. */
  function launch(program, args = [], { env, cwd = driveC, input = "" } = {}) {
    const base = join(screen.folder, `program-${++launched}`);
    const paths = [`${base}.in`, `${base}.out`, `${base}.err`];
    writeFileSync(paths[0], input);
    const stdio = paths.map((path, index) => openSync(path, index === 0 ? "r" : "w"));
    const command = [...inside, "--chdir", cwd, LOADER, program, ...args];
    const child = screen.launch("bwrap", command, { stdio, env: { ...wineEnv, ...env } });
    stdio.forEach((descriptor) => closeSync(descriptor));
    const [stdout, stderr] = [1, 2].map((index) => () => readFileSync(paths[index], "utf8"));
    const ended = once(child, "exit").then(([code]) => code);
    return { child, stdout, stderr, ended };
  }

  /** Runs one to its end. */
  async function run(program, args, options) {
    const { stdout, stderr, ended } = launch(program, args, options);
    return { code: await ended, stdout: stdout(), stderr: stderr() };
  }

  const node = pathOf(join(NODE_FOLDER, "node.exe"));
  return { screen, driveC, node, pathOf, launch, run, stop: () => screen.stop() };
}
