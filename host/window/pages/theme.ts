import { Emitter } from "../../base/emitter.ts";
import type { Appearance } from "../protocol/link.ts";
import { on } from "./host-link.ts";

export const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
let appearance: Appearance;

export const themeChanged = new Emitter();

export function currentTheme(): "light" | "dark" {
  return appearance ?? (systemIsDark.matches ? "dark" : "light");
}

function apply(): void {
  document.documentElement.dataset["theme"] = currentTheme();
  themeChanged.emit();
}

export function followTheme(): void {
  systemIsDark.addEventListener("change", apply);
  on("look", (look) => {
    ({ appearance } = look);
    apply();
  });
  apply();
}
