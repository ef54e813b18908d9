import type { DesktopUi } from "../ui.ts";
import { Browser } from "./browser.ts";
import type { Launch } from "./helper-thread.ts";
import { BrowserPages, type PageParts } from "./pages.ts";
import type { Shell } from "./shell.ts";
import { Win32Surfaces } from "./surfaces.ts";

interface UiParts extends Pick<PageParts, "focus" | "hook"> {
  env: NodeJS.ProcessEnv;
  launch: Launch;
  shell: Shell;
}

export function win32Ui({
  env,
  launch,
  shell,
  focus,
  hook,
}: UiParts): DesktopUi & { surfaces: Win32Surfaces } {
  const surfaces = new Win32Surfaces(launch, focus);
  const browser = new Browser(env, shell);
  const pages = new BrowserPages({ browser, focus, hook, display: () => surfaces.display });
  return {
    surfaces,
    pages,
    library: pages,
    tray: surfaces.tray,
    choosePath: (request) => shell.choosePath(request),
    start() {
      surfaces.start();
      pages.available = true;
    },
    async stop() {
      pages.available = false;
      await Promise.all([surfaces.stop(), shell.stop()]);
    },
  };
}
