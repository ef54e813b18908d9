/** Start and end, in UTF-16 units, of a stretch that matched the query. */
export type Range = readonly [start: number, end: number];

export interface Highlighted {
  text: string;
  matches: readonly Range[];
}

export interface PopupRow {
  key: Highlighted;
  label: Highlighted;
  description: Highlighted;
  /** An Iconify name, an emoji, or a `data:` URL. */
  icon: string;
  badge: string;
  abbreviation: string | undefined;
}

export interface PopupCategory {
  id: string;
  title: string;
  icon: string;
  count: number;
  state: "ready" | "loading" | "failed";
}

export interface PopupDetail {
  title: string;
  source: string;
  action: "Insert" | "Fill in" | "Open" | "Continue";
  /** What accepting gives. Macros that have a cost or an effect stand as written. */
  preview: string;
  /** The same as HTML, for a rich snippet. */
  formatted?: string | undefined;
  documentation: string | undefined;
  warnings: readonly string[];
}

export type PopupPosition =
  "auto" | "top-left" | "top-right" | "bottom-left" | "bottom-right" | "center" | "bottom-center";

export interface PopupStyle {
  position: PopupPosition;
  fontSize: number;
  /** Applies on the solid material only. */
  fontColor: string | undefined;
  rowPadding: number;
  rowHeight: number;
  badgePalette: "minimal" | "pastel" | "saturated";
  /** Of the whole popup. Without it, the layout chooses. */
  width: number | undefined;
  detailWidth: number;
  material: "glass" | "solid";
  /** Without it, the system's is followed. */
  appearance: "dark" | "light" | undefined;
}

/** How many rows the popup shows at once. The engine scrolls; the panel never does. */
export const VISIBLE_ROWS = 8;

/** All that the popup shows. */
export interface PopupView {
  trigger: string;
  /** All that was typed after the trigger. The palette's field follows it. */
  typed: string;
  /** What was typed after the trigger and the scope. */
  query: string;
  /** The scope that the query is inside, without its `@`. */
  scope: string | undefined;
  /** The sidebar. It is empty unless the query is. */
  categories: readonly PopupCategory[];
  category: string | undefined;
  /** The visible rows, which start at `firstRow` of `rowCount`. Rows are numbered over all. */
  rows: readonly PopupRow[];
  firstRow: number;
  rowCount: number;
  selectedRow: number;
  detail: PopupDetail | undefined;
  loading: boolean;
  /** Why a source in view has failed. */
  errors: readonly string[];
  project: { root: string; name: string; needsTrust: boolean } | undefined;
  /** The other projects that the user has lately been in. */
  otherProjects: readonly { root: string; name: string }[];
  style: PopupStyle;
}
