import type { Rectangle } from "../engine/input.ts";
import type { Placement } from "./contents.ts";

export interface Size {
  width: number;
  height: number;
}

const GAP = 6;
const MARGIN = 16;
/** A bare pointer stands in the middle of a line of text, which a panel should not cover. */
const POINTER_REACH = 12;

function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(value, highest));
}

export function scaled({ width, height }: Size, factor: number): Size {
  return { width: width * factor, height: height * factor };
}

export function overlap(one: Rectangle, other: Rectangle): boolean {
  const across = one.x < other.x + other.width && other.x < one.x + one.width;
  return across && one.y < other.y + other.height && other.y < one.y + one.height;
}

function besideAnchor(size: Size, anchor: Rectangle, screen: Rectangle, above: boolean): Rectangle {
  const gap = anchor.height === 0 ? GAP + POINTER_REACH : GAP;
  const over = anchor.y - gap - size.height;
  const under = anchor.y + anchor.height + gap;
  const roomOver = over - screen.y;
  const roomUnder = screen.y + screen.height - under - size.height;
  const hasRoom = (above ? roomOver : roomUnder) >= 0;
  const goesOver = hasRoom ? above : roomOver > roomUnder;
  const x = above ? anchor.x + (anchor.width - size.width) / 2 : anchor.x - MARGIN;
  return { ...size, x, y: goesOver ? over : under };
}

function atPosition(size: Size, position: string, screen: Rectangle): Rectangle {
  const spareWidth = screen.width - size.width;
  const spareHeight = screen.height - size.height;
  let x = spareWidth / 2;
  let y = spareHeight / 2;
  if (position.endsWith("left")) x = MARGIN;
  if (position.endsWith("right")) x = spareWidth - MARGIN;
  if (position.startsWith("top")) y = MARGIN;
  if (position.startsWith("bottom")) y = spareHeight - MARGIN;
  return { ...size, x: screen.x + x, y: screen.y + y };
}

export function followedAnchor({ position, anchor }: Placement): Rectangle | undefined {
  return position === "auto" || position === "above" ? anchor : undefined;
}

/** Where a panel goes, so that it is whole on the screen. One too large is made smaller. */
export function place(wanted: Size, placement: Placement, screen: Rectangle): Rectangle {
  const size = {
    width: Math.min(Math.round(wanted.width), screen.width),
    height: Math.min(Math.round(wanted.height), screen.height),
  };
  const { position } = placement;
  const anchor = followedAnchor(placement);
  const { x, y } = anchor
    ? besideAnchor(size, anchor, screen, position === "above")
    : atPosition(size, position, screen);
  return {
    ...size,
    x: clamp(Math.round(x), screen.x, screen.x + screen.width - size.width),
    y: clamp(Math.round(y), screen.y, screen.y + screen.height - size.height),
  };
}
