// The compositors that the tests run on come from a Debian 13 of their own, which bubblewrap enters.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { runAsRoot } from "./system-packages.mjs";

const RELEASE = "trixie";
const PACKAGES = [
  "sway",
  "swaylock",
  "grim",
  "gnome-shell",
  "ibus",
  "ibus-hangul",
  "kwin-wayland",
  "kwin-common",
  // Without a decoration, KWin and GTK 3 argue over one for ever.
  "kwin-style-breeze",
  "libkf6config-bin",
  "xwayland",
  "fcitx5",
  "foot",
  "wl-clipboard",
  "gjs",
  "gir1.2-gtk-3.0",
  "gir1.2-gtk-4.0",
  "python3-pyqt6",
  "qt6-wayland",
  "libgl1-mesa-dri",
  "libcap2-bin",
  "fonts-dejavu-core",
  "fonts-noto-color-emoji",
];

const FOLDER = join(process.env["XDG_CACHE_HOME"] || join(homedir(), ".cache"), "tabext-tests");
const STAMP = join(FOLDER, `${RELEASE}.packages`);

/** `TABEXT_WAYLAND_ROOT` names another, such as one of an older release. */
export const WAYLAND_ROOT = process.env["TABEXT_WAYLAND_ROOT"] || join(FOLDER, RELEASE);

/** KWin's capability would keep it from starting for a user in bubblewrap. */
const BUILD_SCRIPT = `
  rm -rf --one-file-system "$2" &&
  mmdebstrap --quiet --variant=apt --include="$3" "$1" "$2" &&
  chroot "$2" setcap -r /usr/bin/kwin_wayland`;

/** @returns {boolean} */
export function hasWaylandRoot() {
  if (process.env["TABEXT_WAYLAND_ROOT"]) return true;
  return existsSync(STAMP) && readFileSync(STAMP, "utf8") === PACKAGES.join();
}

/**
 * It takes 1.5 GB, and is kept for the next run.
 * @returns {Promise<boolean>}
 */
export async function ensureWaylandRoot() {
  if (hasWaylandRoot()) return true;
  mkdirSync(FOLDER, { recursive: true });
  const what = `Debian 13 with three Wayland compositors in ${WAYLAND_ROOT}`;
  const isBuilt = await runAsRoot(what, BUILD_SCRIPT, [RELEASE, WAYLAND_ROOT, PACKAGES.join()]);
  if (isBuilt) writeFileSync(STAMP, PACKAGES.join());
  return isBuilt;
}
