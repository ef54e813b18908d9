// For scripts that gjs runs.
import GLib from "gi://GLib";

/** Gives the monotonic time, in microseconds, at which an entry or buffer came to hold the text. */
export function timeOfText(holder, text) {
  return new Promise((resolve) => {
    const handler = holder.connect("changed", () => {
      if (holder.text !== text) return;
      holder.disconnect(handler);
      resolve(GLib.get_monotonic_time());
    });
  });
}
