import { isDeepStrictEqual } from "node:util";
import { screenAt } from "../desktop/screens.ts";
import type {
  Display,
  Part,
  Picture,
  Point,
  SurfaceInput,
  SurfaceKind,
  Surfaces,
} from "../desktop/ui.ts";
import type { Rectangle } from "../engine/input.ts";
import type { Placement } from "./contents.ts";
import {
  allRegions,
  type Drawing,
  hasSpinner,
  type PanelState,
  type Reaction,
  type Region,
  regionsAt,
} from "./drawing.ts";
import type { Setting } from "./layout/sheet.ts";
import { DARK, LIGHT } from "./layout/theme.ts";
import { type Painter, SPINNER, toPixels } from "./paint/painter.ts";
import { followedAnchor, overlap, place, scaled } from "./placement.ts";

/** What all the panels of one stage share. */
export interface Easel {
  surfaces: Surfaces;
  /** Nothing until it has loaded. */
  painter: Painter | undefined;
  /** Without it, the system's is followed. */
  appearance: "light" | "dark" | undefined;
}

export interface Subject<Gesture> {
  layOut(setting: Setting): Drawing<Gesture>;
  placement: Placement;
  onGesture?(gesture: Gesture): void;
}

export interface Tooltip {
  text: string;
  /** On the screen. */
  anchor: Rectangle;
  /** The keyboard is on its region. */
  isWanted: boolean;
}

interface OnShow<Gesture> {
  drawing: Drawing<Gesture>;
  bounds: Rectangle;
  display: Display;
}

function reportFault(error: unknown): void {
  console.error("Tabext could not paint a panel:", error);
}

function toPart<Gesture>(region: Region<Gesture>, zoom: number): Part {
  const { role, name, isSelected, isDisabled, parts = [] } = region;
  const inner = parts.map((each) => toPart(each, zoom));
  return {
    role,
    name,
    isSelected,
    isDisabled,
    bounds: toPixels(region.bounds, zoom),
    parts: inner,
  };
}

/** One panel on its surface: lays it out, paints it, and tells what the pointer does there. */
export class PaintedPanel<Gesture> {
  readonly #kind: SurfaceKind;
  readonly #easel: Easel;
  readonly #onChange: () => void;
  #subject: Subject<Gesture> | undefined;
  #state: PanelState = {};
  #onShow: OnShow<Gesture> | undefined;
  #obstacles: readonly Rectangle[] = [];
  #spinTimer: NodeJS.Timeout | undefined;
  #isSurfaceBusy = false;
  #isBehind = false;

  /** `onChange` hears of each new picture, and of the panel's going. */
  constructor(kind: SurfaceKind, easel: Easel, onChange: () => void = () => undefined) {
    this.#kind = kind;
    this.#easel = easel;
    this.#onChange = onChange;
  }

  get bounds(): Rectangle | undefined {
    return this.#onShow?.bounds;
  }

  get tooltip(): Tooltip | undefined {
    if (!this.#onShow) return undefined;
    const { drawing, bounds, display } = this.#onShow;
    const id = this.#state.hovered ?? drawing.focused;
    const region = allRegions(drawing.regions).find((each) => id !== undefined && each.id === id);
    if (!region?.tooltip) return undefined;
    const own = toPixels(region.bounds, display.scale);
    // It covers none of the bar, whose buttons may stand in several lines.
    const down = this.#kind === "bar" ? bounds : { y: bounds.y + own.y, height: own.height };
    const anchor = { x: bounds.x + own.x, width: own.width, y: down.y, height: down.height };
    return { text: region.tooltip, anchor, isWanted: id === drawing.focused };
  }

  show(subject: Subject<Gesture>): void {
    this.#subject = subject;
    this.draw();
  }

  async hide(): Promise<void> {
    this.#subject = undefined;
    this.#state = {};
    await this.#leaveScreen();
  }

  /** While it would cover one of these, it waits. */
  avoid(obstacles: readonly Rectangle[]): void {
    if (isDeepStrictEqual(obstacles, this.#obstacles)) return;
    this.#obstacles = obstacles;
    this.draw();
  }

  /** A surface takes one picture at a time, so of those that come meanwhile only the last is made. */
  draw(): void {
    try {
      this.#draw();
    } catch (error) {
      // Keys must go on being served, and an old picture would mislead.
      reportFault(error);
      void this.#leaveScreen();
    }
  }

  #draw(): void {
    const { surfaces, painter } = this.#easel;
    const [subject, whole] = [this.#subject, surfaces.displayOf?.(this.#kind) ?? surfaces.display];
    this.#isBehind = this.#isSurfaceBusy;
    if (this.#isSurfaceBusy || !subject || !painter || !whole) return;
    const found = screenAt(whole, subject.placement.anchor);
    if (!found) return;
    const { screen, scale } = found;
    const display = { ...whole, scale };

    const drawing = subject.layOut(this.#setting(painter, display, screen));
    const bounds = place(scaled(drawing, display.scale), subject.placement, screen);
    if (this.#obstacles.some((other) => overlap(other, bounds))) return void this.#leaveScreen();
    const onShow = { drawing, bounds, display };
    const picture = this.#paint(painter, onShow);
    const shown = surfaces.show(this.#kind, picture, bounds, followedAnchor(subject.placement));
    this.#onShow = onShow;
    this.#isSurfaceBusy = true;
    void shown.catch(reportFault).then(() => {
      this.#isSurfaceBusy = false;
      if (this.#isBehind) this.draw();
    });
    clearTimeout(this.#spinTimer);
    if (hasSpinner(drawing.shapes))
      this.#spinTimer = setTimeout(() => this.draw(), SPINNER.stepMs).unref();
    this.#onChange();
  }

  /** Lays out and paints, and shows nothing. */
  rehearse(layOut: Subject<Gesture>["layOut"]): void {
    const { painter, surfaces } = this.#easel;
    const { display } = surfaces;
    const screen = display?.screens[0];
    if (!painter || !display || !screen) return;
    const drawing = layOut(this.#setting(painter, display, screen));
    const bounds = place(scaled(drawing, display.scale), { position: "center" }, screen);
    this.#paint(painter, { drawing, bounds, display });
  }

  /** What the pointer hits is what is on the screen, not what is about to be. */
  point(input: Extract<SurfaceInput, { type: "hover" | "click" | "wheel" }>): void {
    if (!this.#onShow) return;
    const { drawing, display } = this.#onShow;
    const zoom = display.scale * display.density;
    const under = (at: Point | undefined): Region<Gesture>[] =>
      at ? regionsAt(drawing, { x: at.x / zoom, y: at.y / zoom }) : [];
    const clickableAt = (at: Point | undefined): Region<Gesture> | undefined =>
      under(at).findLast(({ onClick }) => onClick);
    const clickable = clickableAt(input.at);
    if (input.type === "hover") this.#react({ state: { hovered: clickable?.id } });
    // Sliding off a button takes the press back.
    if (input.type === "click" && clickable === clickableAt(input.from ?? input.at)) {
      this.#react(clickable?.onClick?.({ x: input.at.x / zoom, secondary: input.secondary }));
    }
    if (input.type === "wheel")
      this.#react(
        under(input.at)
          .findLast(({ onWheel }) => onWheel)
          ?.onWheel?.(input.distance),
      );
  }

  #react({ state, gesture }: Reaction<Gesture> = {}): void {
    const before = this.#state;
    this.#state = { hovered: undefined, ...before, ...state };
    if (gesture !== undefined) this.#subject?.onGesture?.(gesture);
    if (!isDeepStrictEqual(this.#state, { hovered: undefined, ...before })) this.draw();
  }

  async #leaveScreen(): Promise<void> {
    clearTimeout(this.#spinTimer);
    if (!this.#onShow) return;
    this.#onShow = undefined;
    const hidden = this.#easel.surfaces.hide(this.#kind);
    this.#onChange();
    await hidden;
  }

  #setting({ lettering, glyphs }: Painter, display: Display, screen: Rectangle): Setting {
    const { appearance = display.isDark ? "dark" : "light" } = this.#easel;
    const room = scaled(screen, 1 / display.scale);
    lettering.use(display.fonts);
    return {
      theme: appearance === "dark" ? DARK : LIGHT,
      room: { width: Math.floor(room.width), height: Math.floor(room.height) },
      glassOpacity: display.glassOpacity,
      state: this.#state,
      measure: (text, font) => lettering.measure(text, font, display.scale * display.density),
      aspectOf: (specifier) => glyphs.aspectOf(specifier),
    };
  }

  #paint(painter: Painter, { drawing, bounds, display }: OnShow<Gesture>): Picture {
    const zoom = display.scale * display.density;
    const { width, height } = toPixels({ ...bounds, x: 0, y: 0 }, display.density);
    const { shapes, cornerRadius, isGlass, regions, spoken, caret } = drawing;
    return {
      width,
      height,
      pixels: painter.paint(shapes, { width, height }, zoom),
      cornerRadius: cornerRadius * zoom,
      isGlass,
      parts: regions.map((region) => toPart(region, zoom)),
      spoken,
      caret: caret && toPixels(caret, zoom),
    };
  }
}
