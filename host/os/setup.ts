import { TabextError } from "@tabext/sdk";

/** How Tabext makes itself known to the desktop. Each change can be repeated, and undone. */
export interface SystemSetup {
  setFileTypes(registered: boolean): Promise<void>;
  setStartAtLogin(enabled: boolean): Promise<void>;
  status(): Promise<{ fileTypes: boolean; startAtLogin: boolean }>;
  /** Why what is set up may not start this Tabext. Setting it up again mends that. */
  fault(): Promise<string | undefined>;
}

export async function systemSetup(): Promise<SystemSetup> {
  if (process.platform === "linux") return (await import("./linux/setup.ts")).linuxSetup;
  if (process.platform === "darwin") return (await import("./macos/setup.ts")).macosSetup();
  throw new TabextError("unavailable", `Setup is not available on ${process.platform}.`);
}
