import type { App } from "@tabext/sdk";
import { fitsApp } from "../search/item-index.ts";

/** The X11 window classes of apps that actions name by their macOS bundle identifier. */
const WINDOW_CLASSES = new Map([
  ["com.apple.terminal", ["xterm", "gnome-terminal", "konsole", "xfce4-terminal"]],
  ["com.brave.browser", ["brave-browser"]],
  ["com.google.chrome", ["google-chrome", "chromium"]],
  ["com.microsoft.edgemac", ["microsoft-edge"]],
  ["com.microsoft.vscode", ["code"]],
  ["com.sublimetext.4", ["sublime_text"]],
  ["com.tinyspeck.slackmacgap", ["slack"]],
  ["com.vivaldi.vivaldi", ["vivaldi-stable"]],
  ["md.obsidian", ["obsidian"]],
  ["org.chromium.chromium", ["chromium", "chromium-browser"]],
  ["org.mozilla.firefox", ["firefox", "firefox-esr"]],
  ["org.mozilla.thunderbird", ["thunderbird"]],
]);

/** Whether a list names an app, by its identifier or its name, in any letter case. */
export function listsApp(names: readonly string[], app: App | undefined): boolean {
  const apps = names.flatMap((name) => [name, ...(WINDOW_CLASSES.get(name.toLowerCase()) ?? [])]);
  return fitsApp({ apps }, app);
}
