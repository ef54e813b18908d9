import type { ConfigSection, PopupPlacement } from "@tabext/sdk";
import { isList, isObject } from "../storage/json.ts";
import { appNames } from "./read-config.ts";

/** The entries of `app_snippets` that give the popup a place. The project's come first, and win. */
export function popupPlacements({ project, user }: ConfigSection): PopupPlacement[] {
  const groups = [project, user].flatMap((list) => (isList(list) ? list : []));
  return groups.filter(isObject).flatMap((group) => {
    const key = Object.keys(group).find((each) => each.toLowerCase() === "popup_position");
    const position = key && group[key];
    return position && typeof position === "string" ? [{ apps: appNames(group), position }] : [];
  });
}
