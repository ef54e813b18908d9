import type { Host } from "../../extensions/host.ts";
import type { Surface } from "../../extensions/service.ts";
import type { UiServer } from "../../ui/server/server.ts";
import type { Shell } from "../../ui/shell/shell.ts";
import type { Status } from "../status.ts";
import type { Onboarding } from "./onboarding.ts";

/** What the calls of one copy of the library window work on. */
export interface WindowContext {
  host: Host;
  status: Status;
  server: UiServer;
  shell: Shell | undefined;
  onboarding: Onboarding;
  /** Shows dialogs inside that copy. */
  surface: Promise<Surface>;
  open(url: string): Promise<void>;
}
