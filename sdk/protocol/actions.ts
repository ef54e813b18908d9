import type { ActionContext, AppleScript, AppleScriptResult } from "../api/actions.ts";
import type { JsonObject, RichText } from "../api/common.ts";

/** An action in the shape of a config's, with `handler` and `provider` naming its functions. */
export type ActionDescription = JsonObject;

export interface ProvidedActions {
  actions: ActionDescription[];
  /** Set when a function makes the actions for each selection. */
  provider?: string | undefined;
  options: readonly JsonObject[];
}

/** Names the run that an effect belongs to. */
interface InRun {
  run: number;
}

declare module "./bridge.ts" {
  interface HostMethods {
    "actions.copy": (params: InRun & { content: RichText; silent: boolean }) => void;
    "actions.perform": (
      params: InRun & { command: "cut" | "copy" | "paste" | "paste-plain" },
    ) => void;
    "actions.show": (params: InRun & { text: string; style: "preview" | "large" }) => void;
    "actions.setBar": (params: InRun & { state: "success" | "failure" | "buttons" }) => void;
    "actions.reveal": (params: InRun & { path: string }) => void;
    "actions.runAppleScript": (params: InRun & { script: AppleScript }) => AppleScriptResult;
    "actions.runShortcut": (params: InRun & { name: string; input: string }) => string;
    "actions.share": (
      params: InRun & { service: string; items: readonly ({ text: string } | { url: string })[] },
    ) => void;
    "actions.listenForSignIn": (params: object) => { redirect: string };
    "actions.signIn": (params: { url: string }) => Record<string, string>;
    "actions.spellingLanguages": (params: object) => string[];
    "actions.misspellings": (params: {
      text: string;
      language: string;
    }) => { word: string; guesses: string[] }[];
    "actions.define": (params: { term: string }) => string | undefined;
  }

  interface GuestMethods {
    "actions.describe": (params: object) => ProvidedActions;
    "actions.populate": (params: {
      provider: string;
      context: ActionContext;
    }) => ActionDescription[];
    "actions.run": (
      params: InRun & { handler: string; context: ActionContext },
    ) => string | undefined;
  }
}
