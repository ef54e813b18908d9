// The compositors and the Wine that the tests run on each come from a Debian 13 of their own, which
// bubblewrap enters.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { runAsRoot } from "./system-packages.mjs";

const RELEASE = "trixie";
const WAYLAND_PACKAGES = [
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

const WINE_PACKAGES = [
  "wine",
  "wine64",
  "fonts-wine",
  "fonts-dejavu-core",
  "libgnutls30t64",
  "libxcomposite1",
  "libxcursor1",
  "libxfixes3",
  "libxi6",
  "libxinerama1",
  "libxrandr2",
  "libxrender1",
];

const CACHE = process.env["XDG_CACHE_HOME"] || join(homedir(), ".cache");
/** What is kept from one run of the tests to the next. */
export const TEST_CACHE = join(CACHE, "tabext-tests");

/** KWin's capability would keep it from starting for a user in bubblewrap. */
const BUILD_SCRIPT = `
  rm -rf --one-file-system "$2" &&
  mmdebstrap --quiet --variant=apt --include="$3" "$1" "$2" &&
  { [ ! -e "$2/usr/bin/kwin_wayland" ] || chroot "$2" setcap -r /usr/bin/kwin_wayland; }`;

/**
 * @param {{ name: string, holds: string, packages: readonly string[], given?: string | undefined }} root
 * @returns {{ path: string, isThere(): boolean, ensure(): Promise<boolean> }}
 */
function debianRoot({ name, holds, packages, given }) {
  const path = given || join(TEST_CACHE, name);
  const stamp = `${path}.packages`;
  const isThere = () =>
    Boolean(given) || (existsSync(stamp) && readFileSync(stamp, "utf8") === packages.join());

  async function ensure() {
    if (isThere()) return true;
    mkdirSync(TEST_CACHE, { recursive: true });
    const what = `Debian 13 with ${holds} in ${path}`;
    const isBuilt = await runAsRoot(what, BUILD_SCRIPT, [RELEASE, path, packages.join()]);
    if (isBuilt) writeFileSync(stamp, packages.join());
    return isBuilt;
  }
  return { path, isThere, ensure };
}

export const WAYLAND_ROOT = debianRoot({
  name: RELEASE,
  holds: "three Wayland compositors",
  packages: WAYLAND_PACKAGES,
  given: process.env["TABEXT_WAYLAND_ROOT"],
});

export const WINE_ROOT = debianRoot({
  name: `${RELEASE}-wine`,
  holds: "Wine 10",
  packages: WINE_PACKAGES,
});
