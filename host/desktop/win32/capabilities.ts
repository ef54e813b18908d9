import { type App, messageOf } from "@tabext/sdk";
import type { Capability } from "../desktop.ts";
import { type Helper, type Launch, openHelper } from "./helper-thread.ts";

export function describeElevated({ name }: App): string {
  return `${name || "This app"} runs as administrator, so Windows keeps Tabext out of it.`;
}

const HOOK: Capability = {
  name: "Keys and clipboard",
  works: true,
  detail: "In every app but those that run as administrator.",
};

async function hookCapability(launch: Launch): Promise<Capability> {
  const helper = openHelper("keys", launch);
  try {
    await helper.call("listen");
    return HOOK;
  } catch (error) {
    return { ...HOOK, works: false, detail: messageOf(error) };
  } finally {
    await helper.close();
  }
}

async function fieldCapability(launch: Launch, running?: Helper<"fields">): Promise<Capability> {
  const helper = running ?? openHelper("fields", launch);
  const works = await helper.call("hasAutomation").catch(() => false);
  if (!running) await helper.close();
  const detail = works
    ? "Through Windows's own controls, MSAA and UI Automation."
    : "Only in Windows's own controls, since UI Automation is off. A browser's password fields are not recognised.";
  return { name: "Caret and password fields", works, detail };
}

/** Starts only the threads that are not running. A second hook would stand in the way of the first. */
export function keyCapabilities(
  launch: Launch,
  { isHooked, fields }: { isHooked: boolean; fields: Helper<"fields"> | undefined },
): Promise<Capability[]> {
  return Promise.all([isHooked ? HOOK : hookCapability(launch), fieldCapability(launch, fields)]);
}
