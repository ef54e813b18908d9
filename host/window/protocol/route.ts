import type { WindowPage } from "../../extensions/dialogs.ts";
import type { ViewEntry } from "./window.ts";

/** The part of the window's address after `#`, such as `extensions/org.tabext.ai`. */
export function routeOf(target: WindowPage): string {
  if (target.page === "view") return `view/${target.extension}/${target.view}`;
  if (target.page === "extensions" && target.extension) return `extensions/${target.extension}`;
  return target.page;
}

export function viewRoute({ extension, id }: ViewEntry): string {
  return routeOf({ page: "view", extension, view: id });
}
