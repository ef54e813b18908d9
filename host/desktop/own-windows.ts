import type { Focus } from "../engine/input.ts";

/** A panel is known by its class where windows have one, and else by its title. */
export const PANEL_CLASS = "tabext-overlay";
export const PANEL_TITLE = "Tabext panel";
/** In the address of a form that a browser has. It then takes that title, and closes itself. */
export const IN_BROWSER = "in-browser";
/** The library window has this in its title, also in a browser. */
export const LIBRARY_TITLE = "Tabext ;;";

/** Marks a window that is one of ours. A desktop passes each one that it finds through here. */
export function markIfOwn(focus: Focus, panelsHave: "class" | "title"): Focus {
  const { app, title } = focus;
  if (title.includes(LIBRARY_TITLE)) return { ...focus, own: "library" };
  const hasClass = [app.id, app.name].some((name) => name.toLowerCase() === PANEL_CLASS);
  const isPanel = panelsHave === "class" ? hasClass : title === PANEL_TITLE;
  return isPanel ? { ...focus, own: "panel" } : focus;
}
