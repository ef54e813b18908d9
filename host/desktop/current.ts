import { TabextError } from "@tabext/sdk";
import { isHeadless } from "../os/os.ts";
import type { Desktop } from "./desktop.ts";

/** This machine's desktop, not yet started. Only its own code is loaded. */
export async function createDesktop(env = process.env): Promise<Desktop | undefined> {
  if (process.platform === "darwin") {
    if (isHeadless(env)) return undefined;
    const { MacosDesktop } = await import("./macos/macos-desktop.ts");
    return new MacosDesktop();
  }
  if (!env["DISPLAY"]) return undefined;
  const { X11Desktop } = await import("./x11/x11-desktop.ts");
  return new X11Desktop(env);
}

/** Why {@link createDesktop} gave nothing. */
export function describeNoDesktop(): string {
  if (process.env["WAYLAND_DISPLAY"]) {
    return "This is Wayland without XWayland, which lets no app see or type keys in another. Only the playground and the commands work. For the rest, log in to an X11 session.";
  }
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
  const ignore = (): void => undefined;
  await desktop.start({
    onInput: () => false,
    onTitle: ignore,
    onSelection: ignore,
    onOutage: ignore,
  });
  try {
    return await work(desktop);
  } finally {
    await desktop.stop();
  }
}
