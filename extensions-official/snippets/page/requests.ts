import { type Json, TabextError, type View, type Views } from "@tabext/sdk";
import { isObject } from "../storage/json.ts";

/** What a page may ask, by name. Page and handlers ship together, so they share these types. */
export type Requests = Record<string, (input: never) => Promise<Json | void>>;

export function serveRequests(views: Views, id: string, requests: Requests): View {
  const handlers = new Map(Object.entries(requests));
  return views.register(id, (request) => {
    const handler = isObject(request) ? handlers.get(String(request["name"])) : undefined;
    if (!handler || !isObject(request)) throw new TabextError("invalid", "Unknown request.");
    return handler(request["input"] as never);
  });
}
