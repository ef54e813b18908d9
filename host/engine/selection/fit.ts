import type { ActionContext, App, Found } from "@tabext/sdk";
import { optionText } from "../../../sdk/shared/option-text.ts";
import { fitsApp } from "../search/item-index.ts";

/** The part of an action that decides when it is offered, but for its regex. */
export interface ActionFilter {
  requirements: readonly string[];
  requiredApps: readonly string[];
  excludedApps: readonly string[];
}

/** What is known of a selection, worked out once for all actions. */
export interface SelectionFacts extends Pick<ActionContext, "found" | "app" | "page" | "editable"> {
  text: string;
  /** The length of the text without the white space around it. */
  trimmedLength: number;
}

type Options = ActionContext["options"];

/** A requirement holds or does not; a string holds, and narrows the text to itself. */
type Verdict = boolean | string;

/** The X11 window classes of apps that actions name by their macOS bundle identifier. */
const WINDOW_CLASSES = new Map([
  ["com.apple.terminal", ["xterm", "gnome-terminal", "konsole", "xfce4-terminal"]],
  ["com.brave.browser", ["brave-browser"]],
  ["com.google.chrome", ["google-chrome", "chromium"]],
  ["com.microsoft.edgemac", ["microsoft-edge"]],
  ["com.microsoft.vscode", ["code"]],
  ["com.sublimetext.4", ["sublime_text"]],
  ["com.tinyspeck.slackmacgap", ["slack"]],
  ["com.vivaldi.vivaldi", ["vivaldi-stable"]],
  ["md.obsidian", ["obsidian"]],
  ["org.chromium.chromium", ["chromium", "chromium-browser"]],
  ["org.mozilla.firefox", ["firefox", "firefox-esr"]],
  ["org.mozilla.thunderbird", ["thunderbird"]],
]);

/** Whether a list names an app, by its identifier or its name, in any letter case. */
export function listsApp(names: readonly string[], app: App | undefined): boolean {
  const apps = names.flatMap((name) => [name, ...(WINDOW_CLASSES.get(name.toLowerCase()) ?? [])]);
  return fitsApp({ apps }, app);
}

function onlyOne(found: readonly Found[]): Verdict {
  return found.length === 1 && (found[0]?.value ?? false);
}

function wholeText(found: readonly Found[], facts: SelectionFacts): Verdict {
  return found[0]?.length === facts.trimmedLength && found[0].value;
}

const REQUIREMENTS: Record<string, (facts: SelectionFacts) => Verdict> = {
  text: ({ text }) => text !== "",
  copy: ({ text }) => text !== "",
  cut: ({ text, editable }) => text !== "" && editable,
  paste: ({ editable }) => editable,
  formatting: ({ editable }) => editable,
  html: () => true,
  url: ({ found }) => onlyOne(found.urls),
  urls: ({ found }) => found.urls.length > 0,
  isurl: (facts) => wholeText(facts.found.urls, facts),
  email: ({ found }) => onlyOne(found.emails),
  emails: ({ found }) => found.emails.length > 0,
  path: (facts) => wholeText(facts.found.paths, facts),
  paths: ({ found }) => found.paths.length > 0,
};

function judge(requirement: string, facts: SelectionFacts, options: Options): Verdict {
  const [, id, value] = /^option-([^=]*)=(.*)$/is.exec(requirement) ?? [];
  if (id !== undefined) return optionText(options[id]) === value;
  return REQUIREMENTS[requirement.toLowerCase().replace(/^http/, "")]?.(facts) ?? false;
}

/** Whether judging an action needs its extension's options. */
export function dependsOnOptions(filter: ActionFilter): boolean {
  return filter.requirements.some((requirement) => /^!?option-/i.test(requirement));
}

/** The text that an action would work on, or `undefined` when it does not fit the selection. */
export function narrow(
  filter: ActionFilter,
  facts: SelectionFacts,
  options: Options,
): string | undefined {
  if (listsApp(filter.excludedApps, facts.app)) return undefined;
  if (filter.requiredApps.length > 0 && !listsApp(filter.requiredApps, facts.app)) return undefined;
  let { text } = facts;
  for (const requirement of filter.requirements) {
    const isNegated = requirement.startsWith("!");
    const verdict = judge(requirement.slice(Number(isNegated)), facts, options);
    if ((verdict === false) !== isNegated) return undefined;
    if (typeof verdict === "string") text = verdict;
  }
  return text;
}
