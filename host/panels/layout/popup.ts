// The popup. The palette is the same panel, larger, with a field of its own for the typed query.
import type { PaletteView, PopupGesture } from "../../controller/presenter.ts";
import type { SearchField } from "../../engine/popup/search-field.ts";
import { type PopupView, VISIBLE_ROWS } from "../../engine/popup/view.ts";
import type { Drawing, Reaction } from "../drawing.ts";
import { drawDetail } from "./popup-detail.ts";
import { drawFooter } from "./popup-footer.ts";
import { drawField, drawQuery } from "./popup-header.ts";
import {
  drawCategories,
  drawProjects,
  drawResults,
  errorsOf,
  LIST_PADDING,
  nameOf,
  rowHeightOf,
} from "./popup-lists.ts";
import { boxAt, inset, middleOf, rightOf, type Setting, Sheet } from "./sheet.ts";
import { RADIUS } from "./theme.ts";

/** In the font's size. `usual` is the whole popup but for its detail. */
const WIDTHS_EM = { usual: 32, narrowestList: 17, sidebar: 8.75, narrowestDetail: 11 };
/** The palette has room for documentation. */
const PALETTE_LEAST = { rowHeight: 42, detailWidth: 380 };

/** What gives way to the list: first the preview, and then the sidebar's titles. */
function columnsOf(
  { style, categories }: PopupView,
  width: number,
): { sidebar: number; isSidebarNarrow: boolean; detail: number } {
  const em = style.fontSize;
  const spare = width - em * WIDTHS_EM.narrowestList;
  const isSidebarNarrow = spare < em * WIDTHS_EM.sidebar;
  const sidebarWidth = isSidebarNarrow ? em * 2 + 2 * LIST_PADDING : em * WIDTHS_EM.sidebar;
  const sidebar = categories.length > 0 ? Math.round(sidebarWidth) : 0;
  const detail = Math.min(style.detailWidth, Math.floor(spare - sidebar));
  const isWorthShowing = detail >= Math.min(style.detailWidth, em * WIDTHS_EM.narrowestDetail);
  return { sidebar, isSidebarNarrow, detail: isWorthShowing ? detail : 0 };
}

function spokenOf({
  rows,
  firstRow,
  selectedRow,
  rowCount,
  errors,
  loading,
  ...view
}: PopupView): string {
  const row = rows[selectedRow - firstRow];
  const category = view.categories.find(({ id }) => id === view.category)?.title;
  const nothing = errors[0] ?? (loading ? "" : "No matches");
  const said = row ? `${nameOf(row)}, ${selectedRow + 1} of ${rowCount}` : nothing;
  return category && selectedRow === 0 ? `${category}: ${said}` : said;
}

function layOut(
  view: PopupView,
  field: SearchField | undefined,
  setting: Setting,
): Drawing<PopupGesture> {
  const { style, categories, detail } = view;
  const { room, state, glassOpacity } = setting;
  const em = style.fontSize;
  const isGlass = style.material === "glass" && glassOpacity !== undefined;
  const sheet = new Sheet<PopupGesture>(setting, (!isGlass && style.fontColor) || undefined);
  const { theme } = sheet;

  const width = Math.min(style.width ?? em * WIDTHS_EM.usual + style.detailWidth, room.width);
  const header = { x: 0, y: 0, width, height: Math.round(em * 2.75) };
  const footerHeight = Math.round(em * 2.2);
  // Otherwise it has room for all its rows, so that it keeps its size from key to key.
  const isCompact =
    !field && view.rowCount === 0 && categories.length === 0 && !state.choosesProject;
  const listHeight = isCompact
    ? errorsOf(sheet, view, width).height || em * 2.5
    : VISIBLE_ROWS * rowHeightOf(style);
  const bodyHeight = Math.min(
    listHeight + 2 * LIST_PADDING,
    room.height - header.height - footerHeight,
  );
  const body = { ...header, y: header.height, height: Math.max(Math.round(bodyHeight), 0) };
  const footer = { ...header, y: body.y + body.height, height: footerHeight };
  const height = footer.y + footer.height;

  function onWheel(distance: number): Reaction<PopupGesture> {
    const turned = (sheet.scrolled("rows") ?? 0) + distance / rowHeightOf(style);
    const rows = Math.trunc(turned);
    const scrolled = { ...state.scrolled, rows: turned - rows };
    return { gesture: rows === 0 ? undefined : { type: "scroll", rows }, state: { scrolled } };
  }
  sheet.region({ role: "group", name: "", bounds: { ...header, height }, onWheel });

  const typed = inset(header, 16, 0);
  if (view.loading) sheet.spinner(boxAt(rightOf(typed) - 13, middleOf(header), 13));
  typed.width -= 20;
  const caret = field && drawField(sheet, field, typed, em);
  if (!field) drawQuery(sheet, view, typed);
  sheet.box({ ...body, y: body.y - 1, height: 1 }, theme.border);

  const columns = columnsOf(view, width);
  const shownDetail = columns.detail > 0 && !state.choosesProject ? detail : undefined;
  const list = { ...body, x: columns.sidebar, width: width - columns.sidebar };
  if (shownDetail) list.width -= columns.detail;
  if (columns.sidebar > 0) {
    drawCategories(sheet, view, { ...body, width: columns.sidebar }, columns.isSidebarNarrow);
    sheet.box({ ...list, width: 1 }, theme.border);
  }
  (state.choosesProject ? drawProjects : drawResults)(sheet, view, list);
  if (shownDetail) {
    const side = { ...body, x: rightOf(list), width: columns.detail };
    sheet.box({ ...side, width: 1 }, theme.border);
    drawDetail(sheet, shownDetail, side, em * 0.8125);
  }

  // Only its lower corners are round.
  const ground = { ...footer, y: footer.y - RADIUS.panel, height: footer.height + RADIUS.panel };
  sheet.clip(footer, () => sheet.box(ground, theme.hover, RADIUS.panel));
  sheet.box({ ...footer, height: 1 }, theme.border);
  drawFooter(sheet, view, footer, field ? "Enter" : "Tab");
  return sheet.finish({ width, height, isGlass }, { spoken: spokenOf(view), caret });
}

export function layOutPopup(view: PopupView, setting: Setting): Drawing<PopupGesture> {
  return layOut(view, undefined, setting);
}

export function layOutPalette(view: PaletteView, setting: Setting): Drawing<PopupGesture> {
  const style = {
    ...view.style,
    rowHeight: Math.max(view.style.rowHeight, PALETTE_LEAST.rowHeight),
    detailWidth: Math.max(view.style.detailWidth, PALETTE_LEAST.detailWidth),
    width: undefined,
  };
  return layOut({ ...view, style }, view.field, setting);
}
