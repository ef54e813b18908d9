import { messageOf, TabextError } from "@tabext/sdk";
import type { Capability, Desktop } from "../../desktop/desktop.ts";
import type { InputEvent } from "../../engine/input.ts";

/** Starts the desktop. An intercepted key is never let through. */
export async function listen(desktop: Desktop, hear: (event: InputEvent) => void): Promise<void> {
  let outage: string | undefined;
  await desktop.start({
    onInput(event) {
      hear(event);
      return event.type === "key" && event.intercepted;
    },
    onTitle: () => undefined,
    onSelection: () => undefined,
    onOutage: (reason) => (outage = reason),
  });
  if (outage === undefined) return;
  const lacking = (await desktop.capabilities()).find(({ remedy }) => remedy !== undefined);
  if (lacking) await desktop.mend?.(lacking.name);
  throw new TabextError("unavailable", outage);
}

export function stopped(error: unknown): Capability {
  return { name: "Self-test", works: false, detail: `It stopped. ${messageOf(error)}` };
}
