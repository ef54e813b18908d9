import { messageOf } from "@tabext/sdk";
import type { Capability } from "../desktop.ts";
import { type Helper, type Launch, openHelper } from "./helper-process.ts";
import type { Permission } from "./protocol.ts";

const PERMISSIONS: readonly { id: Permission; name: string; purpose: string }[] = [
  { id: "accessibility", name: "Accessibility", purpose: "type, and find the caret and selection" },
  { id: "input-monitoring", name: "Input Monitoring", purpose: "see your keys" },
];

export function describeRefusal(permission: Permission): string {
  const { name, purpose } = PERMISSIONS.find(({ id }) => id === permission) ?? {};
  const who = "Tabext, or the terminal that you started it from,";
  return `Tabext may not ${purpose} yet. Allow ${who} in System Settings → Privacy & Security → ${name}. It needs no restart.`;
}

export function describeSecureInput(owner: string): string {
  return `Typing is paused: ${owner} has turned on Secure Input, so macOS hides all keys. Close its password prompt, or turn off Secure Keyboard Entry in its menu.`;
}

async function withHelper<Result>(
  launch: Launch,
  work: (helper: Helper<"permissions">) => Promise<Result>,
): Promise<Result> {
  const helper = openHelper("permissions", launch);
  try {
    return await work(helper);
  } finally {
    await helper.close();
  }
}

export async function permissionCapabilities(launch: Launch): Promise<Capability[]> {
  try {
    const granted = await withHelper(launch, (helper) => helper.call("granted"));
    return PERMISSIONS.map(({ id, name, purpose }) =>
      granted[id]
        ? { name, works: true, detail: `Tabext may ${purpose}.` }
        : { name, works: false, detail: describeRefusal(id), remedy: "Allow…" },
    );
  } catch (error) {
    return [{ name: "Keys", works: false, detail: messageOf(error) }];
  }
}

export function secureInputCapability(owner: string | undefined): Capability {
  const detail = owner === undefined ? "No app is hiding the keys." : describeSecureInput(owner);
  return { name: "Secure Input", works: owner === undefined, detail };
}

/** Shows the system's prompt, and opens the permission's pane of System Settings. */
export async function askForPermission(launch: Launch, capability: string): Promise<void> {
  const permission = PERMISSIONS.find(({ name }) => name === capability);
  if (permission) await withHelper(launch, (helper) => helper.call("ask", permission.id));
}
