import type { Host } from "../../app/host.ts";
import type { Surface } from "../../extensions/frontend.ts";
import type { Onboarding } from "../onboarding.ts";
import type { UiServer } from "../server/server.ts";
import type { Status } from "../status.ts";

/** What the calls of one copy of the library window work on. */
export interface WindowContext {
  host: Host;
  status: Status;
  server: UiServer;
  onboarding: Onboarding;
  /** Shows dialogs inside that copy. */
  surface: Promise<Surface>;
  open(url: string): Promise<void>;
}
