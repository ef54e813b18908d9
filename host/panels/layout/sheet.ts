import type { Rectangle } from "../../engine/input.ts";
import type { Drawing, Font, IconShape, PanelState, Region, Shape } from "../drawing.ts";
import type { Size } from "../placement.ts";
import { fitLine, LONGEST_LINE, type Line, type Measure, type Span } from "./line.ts";
import type { Block } from "./paragraphs.ts";
import { RADIUS, type Theme, withOpacity } from "./theme.ts";

/** All that a layout may know beside its view. */
export interface Setting {
  theme: Theme;
  /** The screen's size. */
  room: Size;
  /** Nothing where a panel cannot be see-through. */
  glassOpacity: number | undefined;
  state: PanelState;
  measure: Measure;
  /** An icon's width for a height of one. */
  aspectOf(specifier: string): number;
}

export type Style = Omit<Span, "text">;

const THUMB = { width: 3, shortest: 24 };

export function inset(bounds: Rectangle, across: number, down = across): Rectangle {
  const [width, height] = [bounds.width - 2 * across, bounds.height - 2 * down];
  return { x: bounds.x + across, y: bounds.y + down, width, height };
}

export function rightOf({ x, width }: Rectangle): number {
  return x + width;
}

export function middleOf({ y, height }: Rectangle): number {
  return y + height / 2;
}

/** A box whose left side has its middle here. */
export function boxAt(x: number, middle: number, width: number, height = width): Rectangle {
  return { x, y: middle - height / 2, width, height };
}

export function styleOf(size: number, color: string, weight = 400): Style {
  return { font: { size, weight }, color };
}

/** Collects one panel's draw list and hit boxes. */
export class Sheet<Gesture> {
  readonly setting: Setting;
  readonly theme: Theme;
  #shapes: Shape[] = [];
  #regions: Region<Gesture>[] = [];
  #window: Rectangle | undefined;

  constructor(setting: Setting, textColor = setting.theme.text) {
    this.setting = setting;
    this.theme = { ...setting.theme, text: textColor };
  }

  isHovered(id: string): boolean {
    return this.setting.state.hovered === id;
  }

  box(bounds: Rectangle, color: string, radius = 0): void {
    this.#shapes.push({ type: "box", bounds, color, radius });
  }

  outline(bounds: Rectangle, color: string, radius: number): void {
    this.#shapes.push({ type: "box", bounds, color, radius, isOutline: true });
  }

  icon(bounds: Rectangle, icon: Pick<IconShape, "specifier" | "color"> & Partial<IconShape>): void {
    this.#shapes.push({ type: "icon", bounds, title: "", ground: this.theme.background, ...icon });
  }

  spinner(bounds: Rectangle): void {
    const { accent, borderStrong } = this.theme;
    this.#shapes.push({ type: "spinner", bounds, color: accent, track: borderStrong });
  }

  /** One line, cut to fit. */
  fit(text: string, style: Style, room = Infinity): Line {
    return fitLine([{ ...style, text: text.slice(0, LONGEST_LINE) }], room, this.setting.measure);
  }

  /** Gives the line's right end. */
  write(line: Line, left: number, middle: number): number {
    for (const { x, width, font, background } of line.runs) {
      if (background) this.box(boxAt(left + x, middle, width, font.size * 1.3), background, 3);
    }
    for (const run of line.runs) {
      const { shaped: text, font, color, width } = run;
      const at = { x: left + run.x, y: middle };
      this.#shapes.push({ type: "text", at, text, font, color, isRtl: run.level % 2 === 1 });
      if (run.isUnderlined) this.box(boxAt(at.x, middle + font.size * 0.52, width, 1), color);
      if (run.isStruck) this.box(boxAt(at.x, middle + font.size * 0.08, width, 1), color);
    }
    return left + line.width;
  }

  writeBlock({ lines }: Block, left: number, top: number): void {
    const window = this.#window;
    for (const { line, x, y } of lines) {
      const reach = Math.max(0, ...line.runs.map(({ font }) => font.size));
      const isHidden = window && Math.abs(top + y - middleOf(window)) > window.height / 2 + reach;
      if (!isHidden) this.write(line, left + x, top + y);
    }
  }

  /** A short text on a rounded ground, such as a key's name. Gives its left end. */
  chip(line: Line, right: number, middle: number, look: { font: Font; ground?: string }): number {
    const { size } = look.font;
    const width = Math.max(line.width + size, size * 1.6);
    const bounds = boxAt(right - width, middle, width, Math.round(size * 1.6));
    if (look.ground) this.box(bounds, look.ground, RADIUS.small);
    this.write(line, bounds.x + (width - line.width) / 2, middle);
    return bounds.x;
  }

  /** Those that `drawInside` adds become its parts. What is scrolled out of view is left out. */
  region(region: Region<Gesture>, drawInside?: () => void): void {
    const outer = this.#regions;
    this.#regions = [];
    drawInside?.();
    const parts = this.#regions;
    this.#regions = outer;

    const { bounds } = region;
    const { y, height } = this.#window ?? bounds;
    const top = Math.max(bounds.y, y);
    const bottom = Math.min(bounds.y + bounds.height, y + height);
    if (top < bottom)
      outer.push({ ...region, bounds: { ...bounds, y: top, height: bottom - top }, parts });
  }

  clip(bounds: Rectangle, draw: () => void): void {
    const [outerShapes, outerWindow] = [this.#shapes, this.#window];
    this.#shapes = [];
    this.#window = bounds;
    draw();
    outerShapes.push({ type: "clip", bounds, shapes: this.#shapes });
    this.#shapes = outerShapes;
    this.#window = outerWindow;
  }

  /** Shows which part of a longer whole is in view, at the right edge of `track`. */
  thumb(track: Rectangle, part: { start: number; shown: number; whole: number }): void {
    const { start, shown, whole } = part;
    if (whole <= shown) return;
    const height = Math.max((track.height * shown) / whole, THUMB.shortest);
    const y = track.y + ((track.height - height) * start) / (whole - shown);
    const bounds = { x: rightOf(track) - THUMB.width, y, width: THUMB.width, height };
    this.box(bounds, this.theme.borderStrong, THUMB.width / 2);
  }

  scrolled(id: string): number | undefined {
    return this.setting.state.scrolled?.[id];
  }

  /**
   * A region that the wheel scrolls. `draw` gets the top of the content. Until the wheel has
   * turned, it shows as far down as `reveal`.
   */
  scrolling(
    region: Region<Gesture> & { id: string },
    content: { height: number; reveal?: number; gesture?: Gesture },
    draw: (top: number) => void,
  ): void {
    const { id, bounds } = region;
    const limit = (offset: number): number =>
      Math.max(0, Math.min(offset, content.height - bounds.height));
    const offset = limit(this.scrolled(id) ?? (content.reveal ?? 0) - bounds.height);
    const onWheel: Region<Gesture>["onWheel"] = (distance) => ({
      gesture: content.gesture,
      state: { scrolled: { ...this.setting.state.scrolled, [id]: limit(offset + distance) } },
    });
    this.region({ ...region, onWheel }, () => this.clip(bounds, () => draw(bounds.y - offset)));
    this.thumb(inset(bounds, 1, 2), { start: offset, shown: bounds.height, whole: content.height });
  }

  /** Puts the panel's ground under all that was drawn, and its border over it. */
  finish(
    panel: Size & Partial<Pick<Drawing<Gesture>, "cornerRadius" | "isGlass">>,
    more: Pick<Drawing<Gesture>, "spoken" | "caret" | "focused">,
  ): Drawing<Gesture> {
    const { cornerRadius = RADIUS.panel, isGlass = false } = panel;
    const { background, borderStrong } = this.theme;
    const size = { width: Math.ceil(panel.width), height: Math.ceil(panel.height) };
    const bounds = { x: 0, y: 0, ...size };
    const color = withOpacity(background, isGlass ? (this.setting.glassOpacity ?? 1) : 1);
    this.#shapes.unshift({ type: "box", bounds, color, radius: cornerRadius });
    this.outline(bounds, borderStrong, cornerRadius);
    return {
      ...size,
      ...more,
      cornerRadius,
      isGlass,
      shapes: this.#shapes,
      regions: this.#regions,
    };
  }
}
