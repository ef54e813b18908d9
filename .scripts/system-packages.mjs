import { spawnSync } from "node:child_process";
import { createInterface } from "node:readline/promises";
import { run } from "./run.mjs";

/** Debian's names. */
export const RUN_PACKAGES = [
  "gjs",
  "gir1.2-gtk-3.0",
  "gir1.2-webkit2-4.1",
  "gir1.2-atspi-2.0",
  "gir1.2-ayatanaappindicator3-0.1",
  "at-spi2-core",
  "libxkbcommon0",
  "libsecret-tools",
  "libx11-data",
  "xdg-utils",
  "shared-mime-info",
  "bubblewrap",
];

export const TEST_PACKAGES = [
  ...RUN_PACKAGES,
  "xvfb",
  "openbox",
  "xdotool",
  "xclip",
  "xterm",
  "x11-xkb-utils",
  "x11-utils",
  "dbus",
  "dbus-x11",
  "gnome-keyring",
  "chromium",
  "git",
  "zip",
  "lsof",
  "procps",
  "libglib2.0-bin",
  "desktop-file-utils",
  "fonts-dejavu-core",
  "fonts-noto-color-emoji",
];

export const BENCH_PACKAGES = [...TEST_PACKAGES, "autokey-gtk", "fzf"];

/** isolated-vm has no binary for Node 20. */
const COMPILER_PACKAGES = process.versions.node.startsWith("20.") ? ["g++", "make", "python3"] : [];

/**
 * @param {readonly string[]} names
 * @returns {string[] | undefined} Nothing where there is no dpkg to ask.
 */
function findMissing(names) {
  const format = "${Package} ${db:Status-Status}\\n";
  const query = spawnSync("dpkg-query", ["-W", "-f", format, ...names], { encoding: "utf8" });
  if (query.error) return undefined;
  const states = new Set(query.stdout.split("\n"));
  return names.filter((name) => !states.has(`${name} installed`));
}

/**
 * @param {readonly string[]} missing
 * @returns {Promise<boolean>}
 */
async function userAllowsSudo(missing) {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`Install ${missing.join(", ")} with sudo? [Y/n] `);
  terminal.close();
  return /^(y|yes|)$/i.test(answer.trim());
}

/**
 * Installs what is missing: at once as root, through sudo at a terminal, else it names them.
 * @param {readonly string[]} wanted
 * @returns {Promise<string[]>} The packages that are still missing.
 */
export async function ensureSystemPackages(wanted) {
  if (process.platform !== "linux") return [];
  const names = [...wanted, ...COMPILER_PACKAGES];
  const missing = findMissing(names);
  if (missing === undefined) {
    console.error(`This system has no dpkg. Tabext uses its equivalents of: ${names.join(" ")}`);
    return [];
  }
  if (missing.length === 0) return [];

  const isRoot = process.getuid?.() === 0;
  if (isRoot || (await userAllowsSudo(missing))) {
    const aptGet = ["DEBIAN_FRONTEND=noninteractive", "apt-get", "-q"];
    const launcher = isRoot ? "env" : "sudo";
    run(launcher, [...aptGet, "update"]);
    const install = ["install", "-y", "--no-install-recommends", ...missing];
    if (run(launcher, [...aptGet, ...install])) return [];
  }
  console.error(`Missing system packages. Run: sudo apt-get install ${missing.join(" ")}`);
  return missing;
}
