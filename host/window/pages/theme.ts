import { Emitter } from "../../base/emitter.ts";
import type { Look } from "../protocol/link.ts";
import { on } from "./host-link.ts";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
/**
 * WebKitGTK, as the shell runs it, cannot blur, and leaves ghosts of earlier pictures in a
 * see-through page. So its pages are opaque, and the shell fades the whole window for glass.
 */
const isOpaque = /Linux.*Version\/.*Safari/.test(navigator.userAgent);
let look: Look = { appearance: undefined, translucent: false };

export const themeChanged = new Emitter();

export function currentTheme(): "light" | "dark" {
  return look.appearance ?? (systemIsDark.matches ? "dark" : "light");
}

function apply(): void {
  document.documentElement.dataset["theme"] = currentTheme();
  document.documentElement.toggleAttribute("data-translucent", look.translucent);
  document.documentElement.toggleAttribute("data-see-through", look.translucent && !isOpaque);
  themeChanged.emit();
}

export function followTheme(): void {
  systemIsDark.addEventListener("change", apply);
  on("look", (newLook) => {
    look = newLook;
    apply();
  });
  apply();
}
