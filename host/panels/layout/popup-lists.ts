// The popup's three lists: results, categories and projects.
import type { PopupGesture } from "../../controller/presenter.ts";
import type { Rectangle } from "../../engine/input.ts";
import type {
  Highlighted,
  PopupCategory,
  PopupRow,
  PopupStyle,
  PopupView,
} from "../../engine/popup/view.ts";
import type { Region } from "../drawing.ts";
import { banner } from "./banner.ts";
import { fitLine, type Span } from "./line.ts";
import { boxAt, inset, middleOf, rightOf, type Sheet, type Style, styleOf } from "./sheet.ts";
import { RADIUS, tintOf } from "./theme.ts";

export type PopupSheet = Sheet<PopupGesture>;

export const LIST_PADDING = 6;
const MOST_ERRORS = 2;
const ERROR_GAP = 4;
/** A row's label gets this many times the font's size before its abbreviation and badge get any. */
const TEXT_ROOM_EM = 13;

export function rowHeightOf({ rowHeight, fontSize, rowPadding }: PopupStyle): number {
  return Math.max(rowHeight, Math.ceil(fontSize * 1.125) + 2 * rowPadding);
}

function highlight({ text, matches }: Highlighted, style: Style, accent: string): Span[] {
  const marked = { font: { ...style.font, weight: 650 }, color: accent };
  const spans: Span[] = [];
  let position = 0;
  for (const [start, matchEnd] of matches) {
    if (start < position) continue;
    // An accent stays with its letter.
    const end = matchEnd + (/^\p{M}*/u.exec(text.slice(matchEnd))?.[0].length ?? 0);
    spans.push({ ...style, text: text.slice(position, start) });
    spans.push({ ...marked, text: text.slice(start, end) });
    position = end;
  }
  return [...spans, { ...style, text: text.slice(position) }];
}

/** The label, unless there is none or the description is why the row is listed. */
function secondTextOf({ key, label, description }: PopupRow): Highlighted {
  const hasLabel = label.text !== "" && label.text !== key.text;
  return !hasLabel || description.matches.length > 0 ? description : label;
}

export function nameOf(row: PopupRow): string {
  const texts = [row.key.text, secondTextOf(row).text, row.abbreviation, row.badge];
  return texts.filter(Boolean).join(", ");
}

type Choosable = Region<PopupGesture> & { id: string };

function drawGround(sheet: PopupSheet, region: Choosable): void {
  const { theme } = sheet;
  if (region.isSelected) sheet.box(region.bounds, theme.selected, RADIUS.medium);
  else if (sheet.isHovered(region.id)) sheet.box(region.bounds, theme.hover, RADIUS.medium);
  sheet.region(region);
}

function drawRow(sheet: PopupSheet, row: PopupRow, bounds: Rectangle, style: PopupStyle): void {
  const { theme, setting } = sheet;
  const { fontSize: em } = style;
  const inside = inset(bounds, Math.max(style.rowPadding, 2), 0);
  const middle = middleOf(bounds);
  const gap = em * 0.55;
  const tint = tintOf(row.badge, style.badgePalette, theme);

  const tile = boxAt(inside.x, middle, Math.min(Math.round(em * 1.375), bounds.height));
  const [ground, color] = [tint?.ground ?? theme.background, tint?.ink ?? theme.muted];
  sheet.box(tile, tint?.ground ?? theme.selected, 6);
  sheet.icon(inset(tile, tile.width * 0.18), {
    specifier: row.icon,
    title: row.key.text,
    color,
    ground,
  });

  const left = rightOf(tile) + gap;
  let right = rightOf(inside);
  const chips = [
    { text: row.badge, ink: color, ground: tint?.ground },
    { text: row.abbreviation, ink: theme.muted, ground: theme.selected },
  ];
  for (const chip of chips) {
    const look = styleOf(em * 0.7, chip.ink, 500);
    const line = sheet.fit(chip.text ?? "", look, em * 5.5);
    if (line.width === 0 || right - line.width - left < em * TEXT_ROOM_EM) continue;
    right = sheet.chip(line, right, middle, { font: look.font, ground: chip.ground }) - gap * 0.75;
  }

  const key = highlight(row.key, styleOf(em * 0.9, theme.text, 500), theme.accent);
  const keyEnd = sheet.write(fitLine(key, right - left, setting.measure), left, middle) + gap;
  if (right - keyEnd < em * 1.5) return;
  const second = highlight(secondTextOf(row), styleOf(em * 0.8125, theme.muted), theme.accent);
  // So that both stand on one baseline.
  sheet.write(fitLine(second, right - keyEnd, setting.measure), keyEnd, middle + em * 0.03);
}

function whyEmpty({ loading, query }: PopupView): string {
  if (loading) return "Looking…";
  return query === "" ? "Nothing here yet" : "No matches";
}

/** Gives the errors' height, and draws them once their place is known. */
export function errorsOf(
  sheet: PopupSheet,
  view: PopupView,
  listWidth: number,
): { height: number; draw(x: number, y: number): void } {
  const size = { width: listWidth - 2 * LIST_PADDING, fontSize: view.style.fontSize * 0.75 };
  const banners = view.errors
    .slice(0, MOST_ERRORS)
    .map((text) => banner(sheet, { severity: "error", text }, size));
  function draw(x: number, y: number): void {
    let top = y;
    for (const each of banners) {
      each.draw(x, top);
      top += each.height + ERROR_GAP;
    }
  }
  const height = banners.reduce((sum, each) => sum + each.height + ERROR_GAP, -ERROR_GAP);
  return { height: Math.max(height, 0), draw };
}

export function drawResults(sheet: PopupSheet, view: PopupView, bounds: Rectangle): void {
  const { rows, firstRow, rowCount, selectedRow, style } = view;
  const inside = inset(bounds, LIST_PADDING);
  const errors = errorsOf(sheet, view, bounds.width);
  if (rows.length === 0 && errors.height > 0) return errors.draw(inside.x, inside.y);
  if (rows.length === 0) {
    const name = whyEmpty(view);
    const line = sheet.fit(name, styleOf(style.fontSize * 0.875, sheet.theme.muted), inside.width);
    sheet.write(line, bounds.x + (bounds.width - line.width) / 2, middleOf(bounds));
    return sheet.region({ role: "text", name, bounds });
  }

  errors.draw(inside.x, inside.y + inside.height - errors.height);
  const height = rowHeightOf(style);
  // Errors or a small screen may leave room for fewer rows than the engine shows.
  const room = Math.max(Math.floor((inside.height - errors.height) / height), 1);
  const first = Math.max(firstRow, selectedRow - room + 1);
  const shown = rows.slice(first - firstRow, first - firstRow + room);
  sheet.region({ role: "listbox", name: "Results", bounds }, () => {
    for (const [offset, row] of shown.entries()) {
      const place = { ...inside, y: inside.y + offset * height, height };
      drawGround(sheet, {
        id: `row ${offset}`,
        role: "option",
        name: nameOf(row),
        bounds: place,
        isSelected: first + offset === selectedRow,
        onClick: ({ secondary }) =>
          secondary ? {} : { gesture: { type: "accept", row: first + offset } },
      });
      drawRow(sheet, row, place, style);
    }
  });
  sheet.thumb(inset(bounds, 1, LIST_PADDING), {
    start: first,
    shown: shown.length,
    whole: rowCount,
  });
}

function drawCategory(
  sheet: PopupSheet,
  { title, icon, count, state }: PopupCategory,
  { bounds, isSelected }: Choosable,
  { fontSize, isNarrow }: { fontSize: number; isNarrow: boolean },
): void {
  const { theme } = sheet;
  const middle = middleOf(bounds);
  const quiet = isSelected ? theme.accent : theme.muted;
  const color = isNarrow && state === "failed" ? theme.danger : quiet;
  const left = bounds.x + (isNarrow ? (bounds.width - fontSize) / 2 : 8);
  sheet.icon(boxAt(left, middle, fontSize), { specifier: icon, title, color });
  if (isNarrow) return;

  let end = boxAt(rightOf(bounds) - 8 - fontSize, middle, fontSize);
  if (state === "loading") sheet.spinner(end);
  if (state === "failed")
    sheet.icon(end, { specifier: "lucide:circle-alert", color: theme.danger });
  if (state === "ready") {
    const number = count > 999 ? "999+" : String(count || "");
    const line = sheet.fit(number, styleOf(fontSize * 0.85, theme.muted));
    end = boxAt(rightOf(end) - line.width, middle, line.width);
    sheet.write(line, end.x, middle);
  }
  const start = left + fontSize + 8;
  const look = styleOf(fontSize, theme.text, isSelected ? 500 : 400);
  sheet.write(sheet.fit(title, look, end.x - start - 4), start, middle);
}

/** A narrow sidebar has only icons, and their titles as tooltips. */
export function drawCategories(
  sheet: PopupSheet,
  { categories, category, style }: PopupView,
  bounds: Rectangle,
  isNarrow: boolean,
): void {
  const height = rowHeightOf(style);
  const depthOf = (count: number): number => count * height + 2 * LIST_PADDING;
  const current = categories.findIndex(({ id }) => id === category);
  const content = { height: depthOf(categories.length), reveal: depthOf(current + 1) };
  const id = `categories around ${category}`;
  sheet.scrolling({ id, role: "group", name: "Categories", bounds }, content, (top) => {
    for (const [index, each] of categories.entries()) {
      const region: Choosable = {
        id: `category ${each.id}`,
        role: "button",
        name: each.title,
        tooltip: isNarrow ? each.title : undefined,
        bounds: { ...inset(bounds, LIST_PADDING), y: top + LIST_PADDING + index * height, height },
        isSelected: index === current,
        onClick: () => ({ gesture: { type: "category", id: each.id } }),
      };
      drawGround(sheet, region);
      drawCategory(sheet, each, region, { fontSize: style.fontSize * 0.8125, isNarrow });
    }
  });
}

export function drawProjects(sheet: PopupSheet, view: PopupView, bounds: Rectangle): void {
  const { project, otherProjects, style } = view;
  const projects = [...(project ? [project] : []), ...otherProjects];
  const height = rowHeightOf(style);
  const plain = (text: string): Highlighted => ({ text, matches: [] });
  const content = { height: projects.length * height + 2 * LIST_PADDING };
  sheet.scrolling({ id: "projects", role: "listbox", name: "Projects", bounds }, content, (top) => {
    for (const [index, { root, name }] of projects.entries()) {
      const place = {
        ...inset(bounds, LIST_PADDING),
        y: top + LIST_PADDING + index * height,
        height,
      };
      const texts = { key: plain(name), label: plain(root), description: plain("") };
      const row = { ...texts, icon: "lucide:folder", badge: "", abbreviation: undefined };
      drawGround(sheet, {
        id: `project ${root}`,
        role: "option",
        name: nameOf(row),
        bounds: place,
        isSelected: root === project?.root,
        onClick: () => ({ gesture: { type: "project", root }, state: { choosesProject: false } }),
      });
      drawRow(sheet, row, place, style);
    }
  });
}
