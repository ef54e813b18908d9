import type { PopupGesture } from "../../controller/presenter.ts";
import type { Rectangle } from "../../engine/input.ts";
import type { PopupView } from "../../engine/popup/view.ts";
import type { Reaction } from "../drawing.ts";
import { boxAt, middleOf, rightOf, type Sheet, styleOf } from "./sheet.ts";
import { RADIUS } from "./theme.ts";

/** The engine lists no more than this. */
const MOST_ROWS = 200;
const GAP = 14;
const BUTTON_PADDING = 8;

interface Button {
  name: string;
  icons: [before: string, after?: string];
  color: string;
  tooltip?: string;
  reaction: Reaction<PopupGesture>;
}

function buttonsOf(sheet: Sheet<PopupGesture>, { project, otherProjects }: PopupView): Button[] {
  const { theme, setting } = sheet;
  const buttons: Button[] = [];
  if (project || otherProjects.length > 0) {
    buttons.push({
      name: project?.name ?? "No project",
      icons: ["lucide:folder", "lucide:chevrons-up-down"],
      color: theme.muted,
      tooltip: "Switch project",
      reaction: { state: { choosesProject: !setting.state.choosesProject } },
    });
  }
  if (project?.needsTrust) {
    buttons.push({
      name: "Trust this folder…",
      icons: ["lucide:shield-alert"],
      color: theme.warning,
      reaction: { gesture: { type: "trust" } },
    });
  }
  return buttons;
}

/** Gives its right end. */
function drawButton(
  sheet: Sheet<PopupGesture>,
  button: Button,
  room: Rectangle,
  em: number,
): number {
  const { name, icons, color, tooltip, reaction } = button;
  const middle = middleOf(room);
  const step = em * 1.45;
  const trimmings = icons.length * step + 2 * BUTTON_PADDING;
  const line = sheet.fit(name, styleOf(em, color), Math.min(room.width - trimmings, em * 14));
  const bounds = boxAt(room.x, middle, line.width + trimmings, em * 2);
  const id = `footer ${icons[0]}`;
  if (sheet.isHovered(id)) sheet.box(bounds, sheet.theme.selected, RADIUS.medium);
  const left = bounds.x + BUTTON_PADDING;
  sheet.icon(boxAt(left, middle, em), { specifier: icons[0], color });
  const end = sheet.write(line, left + step, middle);
  if (icons[1]) sheet.icon(boxAt(end + step - em, middle, em), { specifier: icons[1], color });
  sheet.region({ id, role: "button", name, tooltip, bounds, onClick: () => reaction });
  return rightOf(bounds);
}

/** The project at the left, and the keys at the right. What does not fit is left out. */
export function drawFooter(
  sheet: Sheet<PopupGesture>,
  view: PopupView,
  bounds: Rectangle,
  acceptKey: string,
): void {
  const { theme } = sheet;
  const { detail, rowCount } = view;
  const em = view.style.fontSize * 0.75;
  const middle = middleOf(bounds);
  let [left, right] = [bounds.x + BUTTON_PADDING, rightOf(bounds) - 10];

  const buttons = buttonsOf(sheet, view);
  for (const [index, button] of buttons.entries()) {
    const width = (right - left) / (buttons.length - index);
    left = drawButton(sheet, button, { ...bounds, x: left, width }, em);
  }
  left += BUTTON_PADDING;

  const keyLook = styleOf(em * 0.88, theme.muted, 500);
  const hints = [
    { text: detail?.action, key: acceptKey, look: styleOf(em, theme.text, 550) },
    { text: "Close", key: "Esc", look: styleOf(em, theme.muted) },
  ].flatMap(({ text, key, look }) => {
    if (text === undefined) return [];
    const [label, cap] = [sheet.fit(text, look), sheet.fit(key, keyLook)];
    return [{ label, cap, width: label.width + cap.width + em * 1.5 + GAP }];
  });
  const needed = (): number => hints.reduce((sum, { width }) => sum + width, -GAP);
  while (hints.length > 0 && needed() > right - left) hints.pop();
  for (const { label, cap, width } of hints.toReversed()) {
    sheet.chip(cap, right, middle, { font: keyLook.font, ground: theme.selected });
    right -= width;
    sheet.write(label, right + GAP, middle);
  }

  const name = `${rowCount}${rowCount >= MOST_ROWS ? "+" : ""} results`;
  const count = sheet.fit(name, styleOf(em, theme.muted));
  if (rowCount < 2 || left + count.width > right) return;
  sheet.write(count, left, middle);
  sheet.region({ role: "text", name, bounds: { ...bounds, x: left, width: count.width } });
}
