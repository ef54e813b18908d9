import { setImmediate as nextTurn } from "node:timers/promises";
import { TEST_PACKAGES } from "../../.scripts/system-packages.mjs";
import { startPrograms } from "./programs.ts";
import { openChromium } from "./x11/chromium.ts";
import { openGtk } from "./x11/gtk.ts";
import { saveScreenshot } from "./x11/screenshot.ts";
import { firstLine, until } from "./x11/waiting.ts";
import { openXterm } from "./x11/xterm.ts";
import { startXvfb } from "./x11/xvfb.ts";

export { until };

const ASK_AGAIN_MS = 3000;

/** For `describe.skipIf(lacks(...SCREEN_PACKAGES))`. */
export const SCREEN_PACKAGES = TEST_PACKAGES;

/**
 * A desktop of one's own: Xvfb, openbox and a session bus. Give its `env` to a host, and stop that
 * host before the screen, or it will reconnect to whichever server takes the display next.
 */
export async function startScreen({ size = "1280x800", windowManager = true } = {}) {
  const programs = startPrograms();
  const { env, launch, run } = programs;

  async function xdotool(...args) {
    // A desktop in this process sends its requests, key grabs too, at the end of the turn.
    // It may ask for a grab only after this wait has begun, and then sends it behind the first.
    await nextTurn();
    await nextTurn();
    return (await run("xdotool", args.map(String))).trim();
  }

  env.DISPLAY = await startXvfb(programs, size);
  await programs.startBus();
  if (windowManager)
    await firstLine(launch("openbox", ["--sm-disable", "--startup", "echo ready"]));

  /** Gives a selection's bytes in one format, or `undefined` if it has none. */
  const selectionBytes = (target, selection = "clipboard") =>
    run("xclip", ["-o", "-selection", selection, "-t", target], {
      encoding: "buffer",
      // xclip waits for ever if the owner quits while it asks.
      timeout: 10_000,
    }).catch(() => undefined);

  const screen = {
    ...programs,
    xdotool,
    selectionBytes,

    /** Types with real keys, `interval` ms apart. xdotool halves its delay, and its Enter is "\r". */
    type: (text, interval = 15) =>
      xdotool("type", "--delay", interval * 2, "--", text.replaceAll("\n", "\r")),
    /** Presses keys by their X names: `press("ctrl+a", "BackSpace")`. */
    press: (...keys) => xdotool("key", ...keys),
    click: (x, y, times = 1) =>
      xdotool("mousemove", x, y, "click", "--repeat", times, "--delay", 40, 1),
    async drag(from, to) {
      const middle = [Math.round((from.x + to.x) / 2), Math.round((from.y + to.y) / 2)];
      await xdotool("mousemove", from.x, from.y, "mousedown", 1);
      await xdotool("mousemove", ...middle);
      await xdotool("mousemove", to.x, to.y);
      await xdotool("mouseup", 1);
    },
    screenshot: (file) => saveScreenshot(env.DISPLAY, file),
    /** As `xrdb` does. */
    setResources: (text) =>
      run("xprop", ["-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", text]),
    setLayout: (...args) => run("setxkbmap", args),

    /** Has another program own a selection, as after a copy. */
    async copy(content, { target = "UTF8_STRING", selection = "clipboard" } = {}) {
      const bytes = Buffer.from(content);
      launch("xclip", ["-quiet", "-selection", selection, "-t", target]).stdin.end(bytes);
      await until(async () => (await selectionBytes(target, selection))?.equals(bytes), "a copy");
    },
    clipboard: async (selection) => (await selectionBytes("UTF8_STRING", selection))?.toString(),

    /** Waits for a window whose title matches, and gives its id. */
    async findWindow(title) {
      const search = () => xdotool("search", "--onlyvisible", "--name", title).catch(() => "");
      return (await until(search, `the window ${title}`)).split("\n")[0];
    },
    async activate(window) {
      if (!windowManager) return void (await xdotool("mousemove", "--window", window, 30, 30));
      // A needless request could be obeyed late, and take the focus in the middle of a test.
      let askedAt = -Infinity;
      await until(async () => {
        if ((await xdotool("getactivewindow").catch(() => "")) === String(window)) return true;
        if (Date.now() - askedAt < ASK_AGAIN_MS) return false;
        askedAt = Date.now();
        await xdotool("windowactivate", window).catch(() => {});
        return false;
      }, "a window to take the focus");
    },

    openGtk: (options) => openGtk(screen, options),
    openXterm: (options) => openXterm(screen, options),
    openChromium: (options) => openChromium(screen, options),
  };
  return screen;
}
