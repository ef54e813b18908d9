import type { Abilities } from "../protocol.ts";
import type { WireClient } from "./client.ts";

/** By what it offers, since a session's variables may be stale or missing. */
export function compositorOf(client: WireClient): Abilities["compositor"] {
  if (client.find("org_kde_plasma_shell")) return "kwin";
  // Only Mutter and its like have the first without the second.
  return client.find("gtk_shell1") && !client.find("zwlr_layer_shell_v1") ? "gnome" : "wlroots";
}
