import type { ActionContext, RichText } from "@tabext/sdk";
import type { SelectionFacts } from "../../engine/selection/fit.ts";
import type { Extension } from "../../extensions/extension.ts";
import type { Effects, Frontend } from "../../extensions/frontend.ts";
import type { Action } from "../../packages/action.ts";

/** What an action acts upon: the app under the bar, or a record for the command line. */
export interface ActionTarget {
  frontend: Frontend;
  effects: Effects;
  modifiers: ActionContext["modifiers"];
  /** The selection with its formatting, which costs more than its text. */
  readFormatted(): Promise<RichText | undefined>;
  copy(content: RichText, options: { silent: boolean }): Promise<void>;
  show(text: string, style: "preview" | "large"): Promise<void>;
  setBar(state: "success" | "failure" | "buttons"): void;
}

/** An action that fits a selection. */
export interface Offer {
  extension: Extension;
  action: Action;
  /** Its place among the actions of its extension or its submenu. */
  index: number;
  /** Its identifier, else its index. */
  key: string;
  title: string;
  facts: SelectionFacts;
  /** What its requirements and regex narrowed the selection to. */
  text: string;
  groups: ActionContext["groups"];
}

/** One run of an action. */
export interface ActionRun {
  offer: Offer;
  context: ActionContext;
  target: ActionTarget;
  signal: AbortSignal;
}

/** False for a label, and for a button that only opens its submenu. */
export function isRunnable({ behavior, before, after }: Action): boolean {
  const worksAlone = after !== undefined && !/-(result|status)$/.test(after);
  return behavior !== undefined || before !== undefined || worksAlone;
}

export function hasSubmenu({ submenu, provider }: Action): boolean {
  return submenu !== undefined || provider !== undefined;
}

/** docs/limits.md lists these. */
export const ACTION_LIMITS = {
  selectionCharacters: 4_000_000,
  /** HTML past this is captured as plain text: converting it would hold up typing. */
  capturedHtmlCharacters: 500_000,
  regexMs: 250,
  populationSeconds: 5,
  scriptSeconds: 30,
  scriptOutputBytes: 16 * 1024 * 1024,
  codeSeconds: 300,
  signInSeconds: 300,
} as const;
