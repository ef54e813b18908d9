import { codeOf, messageOf, TabextError } from "@tabext/sdk";
import { session } from "./session.ts";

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
