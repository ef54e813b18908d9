import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline/promises";
import { run } from "./run.mjs";

/** Debian's names. */
export const RUN_PACKAGES = [
  "gjs",
  "gir1.2-gtk-3.0",
  "gir1.2-webkit2-4.1",
  "gir1.2-atspi-2.0",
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
  "x11-xserver-utils",
  "dbus",
  "dbus-x11",
  "gnome-keyring",
  "chromium",
  "git",
  "zip",
  "lsof",
  "openssl",
  "procps",
  "libglib2.0-bin",
  "desktop-file-utils",
  "dconf-gsettings-backend",
  "gsettings-desktop-schemas",
  "fontconfig",
  "fonts-dejavu-core",
  "fonts-noto-color-emoji",
  "fonts-wqy-microhei",
];

export const SYSTEMS_PACKAGES = [
  ...TEST_PACKAGES,
  "libreoffice-writer",
  "libreoffice-calc",
  "libreoffice-gtk3",
  "python3-uno",
  "kate",
  "gnome-text-editor",
  "gir1.2-gtk-4.0",
  "ibus",
  "ibus-gtk3",
  "ibus-gtk4",
  "ibus-hangul",
  "firefox-esr",
  "xfce4-terminal",
  "vim",
  "zsh",
  "copyq",
  "syncthing",
  "orca",
  "xfce4-panel",
  "trayer",
  "mmdebstrap",
];

export const BENCH_PACKAGES = [...SYSTEMS_PACKAGES, "autokey-gtk", "fzf"];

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

/** @returns {boolean} */
function hasSudo() {
  return spawnSync("sudo", ["--version"]).error === undefined;
}

/**
 * @param {string} what
 * @returns {Promise<boolean>}
 */
async function userAllowsSudo(what) {
  if (!process.stdin.isTTY || !process.stderr.isTTY || !hasSudo()) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  terminal.on("SIGINT", () => process.exit(130));
  // Ctrl+D rejects the question, or on some releases of Node only closes the terminal.
  const answer = await Promise.race([
    terminal.question(`Install ${what} with sudo? [Y/n] `).catch(() => "no"),
    once(terminal, "close").then(() => "no"),
  ]);
  terminal.close();
  return /^(y|yes|)$/i.test(answer.trim());
}

/**
 * One command, so that sudo asks once. An update also fails when only some other source is down.
 * A new desktop system may hold dpkg's lock for its own first updates.
 */
const INSTALL_SCRIPT = `
  export DEBIAN_FRONTEND=noninteractive
  apt-get -q update
  apt-get -q -o DPkg::Lock::Timeout=120 install -y --no-install-recommends "$@"`;

/**
 * @param {string} what What it installs, for the question whether to use sudo.
 * @param {string} script
 * @param {readonly string[]} values
 * @returns {Promise<boolean>}
 */
export async function runAsRoot(what, script, values) {
  const args = ["-c", script, "sh", ...values];
  if (process.getuid?.() === 0) return run("sh", args);
  return (await userAllowsSudo(what)) && run("sudo", ["sh", ...args]);
}

/**
 * A new system has no lists of packages yet, so the line updates them first.
 * @param {readonly string[]} missing
 * @returns {string}
 */
function adviceFor(missing) {
  const [lead, sudo] = hasSudo() ? ["Run", "sudo "] : ["Run as root", ""];
  return `${lead}: ${sudo}apt-get update; ${sudo}apt-get install ${missing.join(" ")}`;
}

/**
 * Installs what is missing: at once as root, through sudo at a terminal, else it names them.
 * @param {readonly string[]} wanted
 * @returns {Promise<string[]>} The packages that are still missing.
 */
export async function ensureSystemPackages(wanted) {
  if (process.platform !== "linux") return [];
  const names = [...wanted, ...COMPILER_PACKAGES];
  if (names.length === 0) return [];
  const missing = findMissing(names);
  if (missing === undefined) {
    console.error(`This system has no dpkg. Tabext uses its equivalents of: ${names.join(" ")}`);
    return [];
  }
  if (missing.length === 0 || (await runAsRoot(missing.join(", "), INSTALL_SCRIPT, missing)))
    return [];
  console.error(`Missing system packages. ${adviceFor(missing)}`);
  return missing;
}
