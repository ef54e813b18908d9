import type { App, Item } from "@tabext/sdk";
import { fitsApp } from "./search/item-index.ts";

/** How text is put into an app. */
export interface Delivery {
  insert: "auto" | "paste" | "type";
  /** Milliseconds between the keys that Tabext presses. With 0 it waits for the app instead. */
  keyDelay: number;
}

export const USUAL_DELIVERY: Delivery = { insert: "auto", keyDelay: 0 };

/** How text is put into one app. What is left out is as for all apps. */
export type AppInsertion = { insert?: Delivery["insert"]; key_delay?: number };

export interface InsertionSettings extends Required<AppInsertion> {
  /** By an app's id or name, in any letter case. */
  app_insertion: Readonly<Record<string, AppInsertion>>;
}

/** Each value is the snippet's, else that of the app's entry, else the one for all apps. */
export function deliveryFor(
  settings: InsertionSettings,
  app: App | undefined,
  item?: Pick<Item, "insert" | "keyDelay">,
): Delivery {
  const entries = Object.entries(settings.app_insertion);
  const [, forApp] = entries.find(([name]) => fitsApp({ apps: [name] }, app)) ?? [];
  const ownInsert = item?.insert === "auto" ? undefined : item?.insert;
  return {
    insert: ownInsert ?? forApp?.insert ?? settings.insert,
    keyDelay: item?.keyDelay ?? forApp?.key_delay ?? settings.key_delay,
  };
}
