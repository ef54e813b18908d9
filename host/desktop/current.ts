import { TabextError } from "@tabext/sdk";
import { os } from "../os/current.ts";
import { isHeadless, type Os } from "../os/os.ts";
import {
  type Capability,
  DEAF,
  type Desktop,
  type DesktopKind,
  type SystemDesktop,
} from "./desktop.ts";

interface Choice {
  system: Os["name"];
  isThere(env: NodeJS.ProcessEnv): unknown;
  load(): Promise<{ kind: DesktopKind }>;
}

/** The first of this system's that is there is used. Only its own code is loaded. */
const CHOICES: readonly Choice[] = [
  {
    system: "linux",
    isThere: (env) => env["WAYLAND_DISPLAY"],
    load: () => import("./wayland/mixed-desktop.ts"),
  },
  { system: "linux", isThere: (env) => env["DISPLAY"], load: () => import("./x11/x11-desktop.ts") },
  {
    system: "macos",
    isThere: (env) => !isHeadless(env),
    load: () => import("./macos/macos-desktop.ts"),
  },
  {
    system: "windows",
    isThere: (env) => !isHeadless(env),
    load: () => import("./win32/win32-desktop.ts"),
  },
];
const choices = CHOICES.filter(({ system }) => system === os.name);

/** This machine's desktop, not yet started. */
export async function createDesktop(env = process.env): Promise<SystemDesktop | undefined> {
  const loaded = await choices.find(({ isThere }) => isThere(env))?.load();
  return loaded?.kind.create(env);
}

/** What our own windows lack here, or would lack if there were a desktop. */
export async function uiCapabilities(): Promise<Capability[]> {
  const choice = choices.find(({ isThere }) => isThere(process.env)) ?? choices.at(-1);
  const capabilities = (await (await choice?.load())?.kind.uiCapabilities()) ?? [];
  const fault = (await import("./skia.ts")).whyNoPainter();
  return fault
    ? [...capabilities, { name: "Painting", works: false, detail: fault }]
    : capabilities;
}

/** What the desktop needs of `tabext setup`. Undoing it is for every desktop, whichever is there now. */
export async function setUpDesktop(isWanted: boolean): Promise<string[]> {
  const concerned = choices.filter(({ isThere }) => !isWanted || isThere(process.env));
  const told: string[] = [];
  for (const { load } of concerned)
    told.push(...((await (await load()).kind.setUp?.(isWanted)) ?? []));
  return told;
}

/** Why {@link createDesktop} gave nothing. */
export function describeNoDesktop(): string {
  return "There is no display, so typing works only in the playground.";
}

/** Uses the desktop for a moment, without acting on any key. */
export async function withDesktop<Result>(
  work: (desktop: Desktop) => Promise<Result>,
  withoutOne: string,
): Promise<Result> {
  // Starting the accessibility bus would take longer than the work.
  const desktop = await createDesktop({ ...process.env, NO_AT_BRIDGE: "1" });
  if (desktop === undefined) throw new TabextError("unavailable", withoutOne);
  await desktop.start(DEAF);
  try {
    return await work(desktop);
  } finally {
    await desktop.stop();
  }
}
