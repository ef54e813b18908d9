import type { Answer, Form, Question, Severity } from "@tabext/sdk";
import type { Rectangle } from "../engine/input.ts";
import type { PopupView } from "../engine/popup/view.ts";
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

/** What a click in the popup or the palette asks for. */
export type PopupGesture =
  | { type: "accept"; row: number }
  | { type: "select"; row: number }
  | { type: "scroll"; rows: number }
  | { type: "category"; id: string }
  | { type: "project"; root: string }
  | { type: "trust" };

/** The palette's own field has the keyboard, so its keys arrive this way. */
export type PaletteGesture =
  | PopupGesture
  | { type: "query"; text: string }
  | { type: "key"; key: "Up" | "Down" | "Left" | "Right" | "PageUp" | "PageDown" | "Enter" | "Tab" }
  | { type: "dismiss" };

export interface BarButton {
  id: string;
  title: string;
  /** A PopClip icon specifier, whose files have become `data:` URLs. Without it, the title shows. */
  icon?: string | undefined;
  disabled?: boolean | undefined;
  separator?: boolean | undefined;
}

export interface BarView {
  buttons: readonly BarButton[];
  /** The button that the keyboard is on. */
  selected: number | undefined;
  /** Replaces the buttons. A click on it is reported with the id `status`. */
  status?: { type: "working" | "success" | "failure" | "text"; text?: string | undefined };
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

/** All that a desktop's controller shows. It only shows: the engine decides. */
export interface Presenter extends Dialogs {
  /** False while nothing can be shown, as without the window packages. */
  readonly available: boolean;
  /** Shows or updates the popup, whole on screen, without taking focus. */
  showPopup(view: PopupView, anchor: Rectangle, onGesture: (gesture: PopupGesture) => void): void;
  hidePopup(): void;
  /** The popup's view under a search field, in a window that takes the keyboard. */
  showPalette(view: PopupView, onGesture: (gesture: PaletteGesture) => void): void;
  hidePalette(): Promise<void>;
  /** Shows or updates the bar beside a selection, without taking focus. */
  showBar(
    view: BarView,
    anchor: Rectangle,
    onPress: (id: string, secondary: boolean) => void,
  ): void;
  hideBar(): void;
}
