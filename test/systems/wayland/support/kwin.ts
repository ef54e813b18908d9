import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { shellWord } from "../../../../host/base/quoting.ts";
import { FIRST_KEYCODE } from "../../../../host/desktop/linux/keysyms.ts";
import { Connection } from "../../../../host/desktop/x11/connection.ts";
import { writeFiles } from "../../../support/home.ts";
import { saveScreenshot } from "../../../support/x11/screenshot.ts";
import { firstLine } from "../../../support/x11/waiting.ts";
import { startXvfb } from "../../../support/x11/xvfb.ts";
import { inRoot } from "./root.ts";

/** Puts Plasma's tools for its settings on the PATH, as they are on a KDE desktop. */
export function provideKdeTools({ env, folder }) {
  for (const tool of ["kreadconfig6", "kwriteconfig6"]) {
    const command = inRoot(tool).flat().map(shellWord).join(" ");
    writeFiles(folder, { [`bin/${tool}`]: `#!/bin/sh\nexec ${command} "$@"\n` });
    chmodSync(join(folder, "bin", tool), 0o755);
  }
  env.PATH = [join(folder, "bin"), process.env.PATH].join(delimiter);
}

/** The keyboard, the mouse and the screen of an X server that has nothing else on it. */
async function startXServer(programs, { width, height }) {
  const display = await startXvfb(programs, `${width}x${height}`, ["-r"]);
  const x = await Connection.open(display);
  programs.onStop(() => x.close());
  const xtest = await x.extension("xtest");
  const fake = (type, detail, ...place) => (
    xtest.FakeInput(type, detail, 0, x.root, ...place),
    x.roundTrip()
  );
  const device = {
    key: (code, isDown) =>
      fake(isDown ? xtest.KeyPress : xtest.KeyRelease, code + FIRST_KEYCODE, 0, 0),
    move: (left, top) => fake(xtest.MotionNotify, 0, Math.round(left), Math.round(top)),
    button: (isDown) => fake(isDown ? xtest.ButtonPress : xtest.ButtonRelease, 1, 0, 0),
  };
  await device.move(width - 1, height - 1);
  return { display, device, screenshot: (file) => saveScreenshot(display, file) };
}

/** KWin runs in a window on Xvfb. In one of sway's, it soon stops drawing. */
export async function startKWin(programs, { size, layout = "us" }) {
  const { display, ...outer } = await startXServer(programs, size);
  const screen = ["--x11-display", display, "--width", size.width, "--height", size.height].map(
    String,
  );
  const args = [...screen, "--socket", "kwin", "--xwayland", "--no-lockscreen", "--no-kactivities"];
  const env = {
    KWIN_COMPOSE: "Q",
    XKB_DEFAULT_LAYOUT: layout,
    WAYLAND_DISPLAY: undefined,
    DISPLAY: undefined,
  };
  const child = programs.launch(...inRoot("kwin_wayland", [...args, "printenv DISPLAY"]), { env });
  const DISPLAY = await firstLine(child);
  return { ...outer, child, env: { WAYLAND_DISPLAY: "kwin", DISPLAY, XDG_CURRENT_DESKTOP: "KDE" } };
}
