import type { ConfigEdit, Json } from "@tabext/sdk";
import { parse } from "jsonc-parser";
import { isDeepStrictEqual } from "node:util";
import { isObject } from "./jsonc.ts";
import { NETWORK_SETTINGS } from "./settings.ts";

function isNetworkSetting(name: string | number | undefined): boolean {
  return NETWORK_SETTINGS.some((each) => each === String(name).toLowerCase());
}

function networkPart(settings: Json | undefined): [string, Json | undefined][] {
  return Object.entries(isObject(settings) ? settings : {}).filter(([key]) =>
    isNetworkSetting(key),
  );
}

/** Whether an edit changes which proxy is used. `settings` is that section as it stands. */
export function changesNetwork(
  { path, value, text }: ConfigEdit,
  settings: Json | undefined,
): boolean {
  if (String(path[0]).toLowerCase() !== "settings") return false;
  if (path.length > 1) return isNetworkSetting(path[1]);
  const wanted: Json | undefined = text === undefined ? value : parse(text);
  return !isDeepStrictEqual(networkPart(wanted), networkPart(settings));
}
