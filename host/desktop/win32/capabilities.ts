import { type App, messageOf } from "@tabext/sdk";
import type { Capability } from "../desktop.ts";
import { type Launch, openHelper } from "./helper-thread.ts";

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

async function fieldCapability(launch: Launch): Promise<Capability> {
  const helper = openHelper("fields", launch);
  const works = await helper.call("hasAutomation").catch(() => false);
  await helper.close();
  const detail = works
    ? "Through Windows's own controls, MSAA and UI Automation."
    : "Only in Windows's own controls, since UI Automation is off. A browser's password fields are not recognised.";
  return { name: "Caret and password fields", works, detail };
}

/** Tries each, on a thread of its own. A second hook would stand in the way of the one that works. */
export function keyCapabilities(launch: Launch, isHooked: boolean): Promise<Capability[]> {
  return Promise.all([isHooked ? HOOK : hookCapability(launch), fieldCapability(launch)]);
}
