import { buildPath } from "../../os/paths.ts";
import { ProcessShell } from "../shell/shell-process.ts";

const ENVIRONMENT = {
  // Only X11 lets a window place itself.
  GDK_BACKEND: "x11",
  // These cost memory, and such small pages and such a small script gain nothing from them.
  GJS_DISABLE_JIT: "1",
  JSC_useDFGJIT: "0",
  GDK_GL: "disable",
  WEBKIT_SKIA_ENABLE_CPU_RENDERING: "1",
  // It would read /proc every few seconds.
  WEBKIT_DISABLE_MEMORY_PRESSURE_MONITOR: "1",
  // With compositing, a first show takes ten times as long.
  WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  WEBKIT_DISABLE_DMABUF_RENDERER: "1",
};

/** GTK 3 and WebKitGTK windows, made by the GJS script in `gtk/`. */
export class GtkShell extends ProcessShell {
  constructor(env = process.env) {
    const args = ["-m", buildPath("ui", "shell.js")];
    super({ program: "gjs", args, env: { ...env, ...ENVIRONMENT } });
  }
}
