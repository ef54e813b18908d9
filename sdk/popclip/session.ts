import {
  type ActionContext,
  codeOf,
  messageOf,
  type RichText,
  type Tabext,
  TabextError,
} from "@tabext/sdk";
import type { PackageCode } from "./package-code.ts";
import type { Run } from "./run.ts";

/** What the globals refer to just now. An isolate has one extension, and so one of these. */
class Session {
  /** The selection that an action or a population function was last called for. */
  context: ActionContext | undefined;
  run: Run | undefined;
  /** A population function is running, which may only look. */
  populating = false;
  /** Read before a run, since scripts expect it without waiting. */
  clipboard: RichText = { text: "" };
  authSecret = "";
  /** Why the latest request failed. */
  networkError: unknown;
  permissions: readonly string[] = [];
  contextFirst = false;
  #tabext: Tabext | undefined;

  start(tabext: Tabext, code: PackageCode): void {
    this.#tabext = tabext;
    this.permissions = code.permissions;
    this.contextFirst = code.contextFirst ?? false;
  }

  get tabext(): Tabext {
    if (this.#tabext) return this.#tabext;
    throw new TabextError("unavailable", "The extension has not been activated yet.");
  }

  refuseWhilePopulating(what: string): void {
    if (!this.populating) return;
    throw new TabextError("denied", `A population function cannot use ${what}.`);
  }

  runFor(what: string): Run {
    this.refuseWhilePopulating(what);
    if (this.run) return this.run;
    throw new TabextError("denied", `${what} works only while an action is running.`);
  }
}

export const session = new Session();

export class SignInRequired extends TabextError {
  constructor(message = "Not signed in") {
    super("settings", message);
  }
}

/** Gives what a script threw the code and the cause that the host needs. */
export function explain(error: unknown): unknown {
  const hasMessage = typeof error === "object" && error !== null && "message" in error;
  const message = hasMessage ? String(error.message) : messageOf(error);
  if (/^(settings error|not signed in)/i.test(message)) return new TabextError("settings", message);
  if (codeOf(error) === "ERR_NETWORK" && session.networkError) return session.networkError;
  return error instanceof Error ? error : new Error(message);
}
