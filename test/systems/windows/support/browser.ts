// No browser for Windows can be had here. Wine's Minesweeper stands in for its window, since it
// ignores its arguments, and a real Chromium outside Wine runs the page that it was to open.
import { copyFileSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { WINE_ROOT } from "../../../../.scripts/debian-roots.mjs";
import { until } from "../../../support/x11/waiting.ts";

const STAND_IN = join(WINE_ROOT.path, "usr/lib/x86_64-linux-gnu/wine/x86_64-windows/winemine.exe");
const EDGE = "Program Files (x86)/Microsoft/Edge/Application/msedge.exe";

export function installEdge({ driveC }) {
  mkdirSync(dirname(join(driveC, EDGE)), { recursive: true });
  copyFileSync(STAND_IN, join(driveC, EDGE));
}

/** Has this command open links of a scheme. */
export async function setHandler(wine, scheme, command) {
  const key = `HKCR\\${scheme}`;
  await wine.run("reg", ["delete", key, "/f"]);
  await wine.run("reg", ["add", key, "/v", "URL Protocol", "/f"]);
  await wine.run("reg", ["add", `${key}\\shell\\open\\command`, "/ve", "/d", command, "/f"]);
}

/** The arguments of each program of this name that runs in this Wine. */
export function argumentsOf({ screen }, program) {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      const [path, ...args] = readFileSync(`/proc/${pid}/cmdline`, "utf8")
        .split("\0")
        .filter(Boolean);
      const isOurs =
        path.endsWith(program) &&
        readFileSync(`/proc/${pid}/environ`, "utf8").includes(screen.folder);
      return isOurs ? [args] : [];
    } catch {
      return [];
    }
  });
}

/** Waits for Tabext to start the browser, and gives its window and its page the same title and life. */
export async function nextWindow({ wine, eyes }, chromium, program = "msedge.exe") {
  const args = await until(() => argumentsOf(wine, program)[0], "a browser");
  const isNew = ({ className, title }) => className === "WineMine" && title === "WineMine";
  const { window } = await until(async () => (await eyes.windows()).find(isNew), "its window");
  const page = await chromium.newPage();
  const close = () => eyes.post(window, 0x10);
  const isGone = () => until(() => argumentsOf(wine, program).length === 0, "the browser to end");
  await page.exposeFunction("retitle", (title) => eyes.setText(window, title));
  await page.exposeFunction("closeWindow", close);
  await page.addInitScript(() => {
    const observer = new MutationObserver(() => globalThis.retitle(document.title));
    addEventListener("DOMContentLoaded", () => {
      observer.observe(document.head, { subtree: true, childList: true });
      globalThis.retitle(document.title);
    });
    globalThis.close = () => globalThis.closeWindow();
  });
  await page.goto(args[0].replace(/^--app=/, ""));
  return {
    args,
    window,
    page,
    close: async () => void (await page.close(), await close(), await isGone()),
  };
}
