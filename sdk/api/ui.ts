import type { Disposable, Problem } from "./common.ts";

/** One input of a form. */
export interface Field {
  id: string;
  label: string;
  /** Default: `text`. */
  type?: "text" | "multiline" | "choice" | "password" | undefined;
  default?: string | undefined;
  /** For `choice`. The first is the default. */
  choices?: readonly string[] | undefined;
}

/** A small form at the caret. */
export interface Form {
  title: string;
  fields: readonly Field[];
}

/** A question to confirm. Every string in it is shown as plain text. */
export interface Question {
  title: string;
  message?: string | undefined;
  /** Lines listed under the message. */
  details?: readonly string[] | undefined;
  warnings?: readonly string[] | undefined;
  /** Two texts to show side by side. */
  comparison?: { before: string; after: string } | undefined;
  /** The label of the button that agrees. Default: `OK`. */
  confirm?: string | undefined;
  /** The label of a box to tick, such as `Don't ask again`. */
  checkbox?: string | undefined;
}

/** The reply to a {@link Question}. */
export interface Answer {
  confirmed: boolean;
  checked: boolean;
}

/** How serious a notice is. */
export type Severity = "info" | "success" | "warning" | "error";

/** Where the popup opens in some apps. */
export interface PopupPlacement {
  /** Ids or names, in any letter case. */
  apps: readonly string[];
  /** As the setting `popup_position` takes it. With any other text, the placement is ignored. */
  position: string;
}

/**
 * Talks to the user. Everything shown carries the extension's name. `prompt` and `confirm` take the
 * keyboard, so they work only while one of its macros, actions, commands or views is being run.
 */
export interface Ui {
  /** Shows a passing notice. On the command line it goes to stderr. */
  notify(message: string, severity?: Severity): Promise<void>;
  /** Gives the values by field id, or `undefined` when the user cancels. */
  prompt(form: Form): Promise<Record<string, string> | undefined>;
  /** With no terminal, the command line confirms only under `--yes`. */
  confirm(question: Question): Promise<Answer>;
  /**
   * Opens the library window, on one of this extension's views or on its `options`. Like a
   * prompt, it takes the keyboard, so the user must be running something of this extension's.
   */
  openWindow(page?: { view: string } | "options"): Promise<void>;
  /** Opens the palette, which searches every source and inserts what the user picks. */
  openPalette(): Promise<void>;
  /** Replaces its placements. The first that fits the app in front wins over `popup_position`. */
  placePopup(placements: readonly PopupPlacement[]): Promise<void>;
  /** Replaces the problems of one group. New errors are announced; all show in `doctor`. */
  setProblems(group: string, problems: readonly Problem[]): Promise<void>;
}

/** The value of an option. */
export type OptionValue = string | boolean;

/** The options that the config declares, as the user has set them. */
export interface Options {
  /** Every option's value or default, secrets included. */
  all(): Promise<Record<string, OptionValue>>;
  /** Stores a value, as if the user had set it. */
  set(id: string, value: OptionValue): Promise<void>;
  /** Offers values for a string option in its form. Any other can still be typed. */
  suggest(id: string, provider: () => Promise<readonly string[]>): Disposable;
  onChange(listener: () => void): Disposable;
}
