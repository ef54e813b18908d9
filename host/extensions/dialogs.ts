import type { Answer, Form, Question, Severity } from "@tabext/sdk";
import type { Rectangle } from "../engine/input.ts";
import type { ConsentRequest } from "../install/consent.ts";

export interface Notice {
  severity: Severity;
  /** Who speaks: an extension's name, or Tabext. */
  title: string;
  message: string;
  /** A text that could not be inserted, or an action's result. Shown with a Copy button. */
  text?: string | undefined;
  /** A notice with a button stays until it is used or closed. */
  button?: { label: string; run(): void } | undefined;
}

export interface FormRequest extends Form {
  /** The extension that asks. */
  from: string;
  anchor?: Rectangle | undefined;
  /** What the user has typed for its first field before it could open. */
  typedAhead?: string | undefined;
  preview?: ((values: Record<string, string>) => Promise<string>) | undefined;
}

export interface ConfirmRequest extends Question {
  /** The extension that asks. */
  from: string;
  /** It only tells, so there is nothing to cancel. */
  isReport?: boolean | undefined;
}

export type WindowPage =
  | { page: "home" | "welcome" | "playground" | "settings" | "statistics" }
  | { page: "extensions"; extension?: string | undefined }
  | { page: "view"; extension: string; view: string };

/** Asks and tells the user: through our windows, or on the terminal. */
export interface Dialogs {
  notify(notice: Notice): void;
  /** Shows a small indicator that takes no focus. Gives the function that removes it. */
  showProgress(title: string, anchor: Rectangle | undefined, cancel: () => void): () => void;
  /** These take the keyboard, and resolve once their window has gone. */
  prompt(form: FormRequest, signal?: AbortSignal): Promise<Record<string, string> | undefined>;
  confirm(question: ConfirmRequest): Promise<Answer>;
  consent(request: ConsentRequest): Promise<boolean>;
  choosePath(request: { title: string; type: "file" | "folder" }): Promise<string | undefined>;
  openWindow(page: WindowPage): void;
}
