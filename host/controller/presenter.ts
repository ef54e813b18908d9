import type { Rectangle, TypedInput } from "../engine/input.ts";
import type { SearchField } from "../engine/popup/search-field.ts";
import type { PopupView } from "../engine/popup/view.ts";
import type { Dialogs } from "../extensions/dialogs.ts";

/** What a click in the popup or the palette asks for. */
export type PopupGesture =
  | { type: "accept"; row: number }
  | { type: "scroll"; rows: number }
  | { type: "category"; id: string }
  | { type: "project"; root: string }
  | { type: "trust" }
  /** In the palette's field. */
  | { type: "caret"; offset: number };

/** The palette's own field has the keyboard, so its keys arrive this way. */
export type PaletteGesture =
  | PopupGesture
  | { type: "typed"; input: TypedInput }
  | { type: "composing"; text: string }
  | { type: "dismiss" };

export interface PaletteView extends PopupView {
  field: SearchField;
}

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
  /** False while no popup, bar or notice can be shown. */
  readonly available: boolean;
  /** False while there is no window for a form, as without the packages for web pages. */
  readonly canAsk: boolean;
  /** A form may be wanted in a moment, and its window takes a second to start. */
  expectForm(): void;
  /** Shows or updates the popup, whole on screen, without taking focus. */
  showPopup(view: PopupView, anchor: Rectangle, onGesture: (gesture: PopupGesture) => void): void;
  hidePopup(): void;
  /** The popup's view under a search field, in a window that takes the keyboard. */
  showPalette(view: PaletteView, onGesture: (gesture: PaletteGesture) => void): void;
  hidePalette(): Promise<void>;
  /** Shows or updates the bar beside a selection, without taking focus. */
  showBar(
    view: BarView,
    anchor: Rectangle,
    onPress: (id: string, secondary: boolean) => void,
  ): void;
  hideBar(): void;
}
