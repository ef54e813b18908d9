import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { shellWord } from "../../../../host/base/quoting.ts";
import { writeFiles } from "../../../support/home.ts";
import { firstLine } from "../../../support/x11/waiting.ts";
import { inRoot } from "./root.ts";
import { startSway } from "./sway.ts";

/** Puts Plasma's tools for its settings on the PATH, as they are on a KDE desktop. */
export function provideKdeTools({ env, folder }) {
  for (const tool of ["kreadconfig6", "kwriteconfig6"]) {
    const command = inRoot(tool).flat().map(shellWord).join(" ");
    writeFiles(folder, { [`bin/${tool}`]: `#!/bin/sh\nexec ${command} "$@"\n` });
    chmodSync(join(folder, "bin", tool), 0o755);
  }
  env.PATH = [join(folder, "bin"), process.env.PATH].join(delimiter);
}

/** KWin runs in a window of a sway's, which gives it the user's keys and mouse. */
export async function startKWin(programs, { size, layout = "us" }) {
  const outer = await startSway(programs, { size });
  const args = [
    "--wayland-display",
    outer.env.WAYLAND_DISPLAY,
    "--socket",
    "kwin",
    "--xwayland",
    "--no-lockscreen",
    "--no-kactivities",
  ];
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
