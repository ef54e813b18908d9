import type { Json } from "../api/common.ts";
import type { OptionValue } from "../api/ui.ts";
import { request } from "./runner.ts";

/** The user's surroundings during an expansion. */
export interface Surroundings {
  /** The clipboard's text. Default: empty. */
  clipboard?: string | undefined;
  /** The instant that macros see, in ISO 8601. Default: the present. */
  now?: string | undefined;
  /** The answers to fill-in fields, by label. */
  fill?: Record<string, string> | undefined;
}

/** One row of the popup. It has `text` or `url`. */
export interface Completion {
  key: string;
  label?: string | undefined;
  description?: string | undefined;
  source: string;
  text?: string | undefined;
  url?: string | undefined;
}

/** What an action would have done to the desktop. */
export interface Effect {
  type: "paste" | "copy" | "show" | "open" | "keys";
  value: string;
}

/** What a stubbed address answers. */
export interface StubResponse {
  /** Default 200. */
  status?: number | undefined;
  headers?: Record<string, string> | undefined;
  /** Anything but a string is sent as JSON. */
  body?: Json | undefined;
}

/** Replaces each `;;key` in a text, or expands an abbreviation, as `tabext expand` does. */
export function expand(text: string, surroundings: Surroundings = {}): Promise<string> {
  return request("expand", { ...surroundings, text, template: false });
}

/** Runs the macros of a template, as if it were one of the user's own snippets. */
export function expandTemplate(template: string, surroundings: Surroundings = {}): Promise<string> {
  return request("expand", { ...surroundings, text: template, template: true });
}

/** What the popup would list for a query typed after the trigger, such as `@scope word`. */
export function complete(query: string): Promise<Completion[]> {
  return request("complete", { query });
}

/** Runs an action on a selected text. `action` is its identifier or title. Default: the first. */
export function runAction(text: string, action?: string): Promise<Effect[]> {
  return request("runAction", { text, action });
}

/** Runs one of the extension's commands, and gives its result. */
export function runCommand(id: string, input?: Json): Promise<{ message?: string; value?: Json }> {
  return request("runCommand", { id, input });
}

/** Sets one of the extension's options, as the user would. */
export function setOption(id: string, value: OptionValue): Promise<void> {
  return request("setOption", { id, value });
}

/**
 * Answers the extension's requests to addresses that start with `url`, for the rest of this test.
 * It still needs the permission. Other requests go to the real network.
 */
export function stubFetch(url: string, response: StubResponse): Promise<void> {
  return request("stubFetch", { ...response, url });
}
