import type { Rectangle } from "../engine/input.ts";
import type { PopupView } from "../engine/popup/view.ts";
import type { Dialogs } from "../extensions/dialogs.ts";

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
  /** An icon specifier, whose files have become `data:` URLs. Without it, the title shows. */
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
