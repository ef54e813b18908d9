import type { Field, Severity } from "@tabext/sdk";
import type {
  BarView,
  PaletteGesture,
  PaletteView,
  PopupGesture,
} from "../controller/presenter.ts";
import type { Rectangle } from "../engine/input.ts";
import type { PopupPosition, PopupView } from "../engine/popup/view.ts";
import type { ConfirmRequest } from "../extensions/dialogs.ts";
import type { ConsentRequest } from "../install/consent.ts";

export interface NoticeCard {
  id: number;
  severity: Severity;
  title: string;
  message: string;
  text: string | undefined;
  button: string | undefined;
}

export interface FormDialog {
  type: "form";
  title: string;
  from: string;
  fields: readonly Field[];
  typedAhead?: string | undefined;
  preview: string | undefined;
}

export type Dialog =
  | FormDialog
  | { type: "question"; question: ConfirmRequest }
  | { type: "consent"; request: ConsentRequest };

/** The id keeps a repeated key from answering the next dialog too. */
export type NumberedDialog = Dialog & { id: number };

export type DialogGesture =
  | { type: "edit"; values: Record<string, string> }
  | { type: "agree"; values?: Record<string, string>; checked?: boolean }
  | { type: "dismiss" };

/** Only a dismissal may lack the dialog's id. */
export type NumberedGesture = DialogGesture & { id?: number };

/** What each painted panel shows. A stage has at most one of each kind. */
export interface PanelContents {
  popup: PopupView;
  palette: PaletteView;
  bar: BarView;
  notices: readonly NoticeCard[];
  progress: readonly string[];
}

export type PaintedKind = keyof PanelContents;

/** What the user can do in each. */
export interface PanelGestures {
  popup: PopupGesture;
  palette: PaletteGesture;
  bar: { id: string; secondary: boolean };
  notices: { type: "close" | "press" | "copy" | "keep"; id: number };
  progress: { type: "cancel" };
}

export interface Placement {
  /** `auto` is below the anchor and `above` is centred over it; either flips when out of room. */
  position: PopupPosition | "above";
  anchor?: Rectangle | undefined;
}
