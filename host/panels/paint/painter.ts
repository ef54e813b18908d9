import type { SKRSContext2D } from "@napi-rs/canvas";
import type { Skia } from "../../desktop/skia.ts";
import type { Rectangle } from "../../engine/input.ts";
import type { Shape } from "../drawing.ts";
import type { IconStore } from "../icons/icon-store.ts";
import type { Size } from "../placement.ts";
import { Glyphs } from "./glyphs.ts";
import { paintIcon } from "./icon-brush.ts";
import { Lettering } from "./lettering.ts";
import { freeSoon } from "./spent-pixels.ts";

const NEUTRAL = "#808080";
export const SPINNER = { steps: 12, stepMs: 66 };

/** Edges fall on whole pixels, so that a line is sharp at any scale. */
export function toPixels({ x, y, width, height }: Rectangle, zoom: number): Rectangle {
  const [left, top] = [Math.round(x * zoom), Math.round(y * zoom)];
  const along = (start: number, length: number, from: number): number =>
    length <= 1
      ? Math.max(Math.floor(length * zoom), 1)
      : Math.round((start + length) * zoom) - from;
  return { x: left, y: top, width: along(x, width, left), height: along(y, height, top) };
}

/** Turns a draw list into pixels. */
export class Painter {
  readonly skia: Skia;
  readonly glyphs: Glyphs;
  readonly lettering: Lettering;
  readonly #context: SKRSContext2D;

  constructor(skia: Skia, icons: IconStore) {
    this.skia = skia;
    this.glyphs = new Glyphs(skia, icons);
    this.lettering = new Lettering(skia);
    this.#context = skia.createCanvas(1, 1).getContext("2d");
  }

  /** `size` is in pixels, of which there are `zoom` for each of the shapes' units. */
  paint(shapes: readonly Shape[], size: Size, zoom: number): Uint8Array {
    const { canvas } = this.#context;
    freeSoon(4 * size.width * size.height);
    if (canvas.width !== size.width) canvas.width = size.width;
    if (canvas.height !== size.height) canvas.height = size.height;
    this.#context.reset();
    for (const shape of shapes) this.#paintShape(shape, zoom);
    return canvas.data();
  }

  #paintShape(shape: Shape, zoom: number): void {
    const context = this.#context;
    if (shape.type === "text") {
      const at = { x: shape.at.x * zoom, y: shape.at.y * zoom };
      // The first stands if the second is a setting that names no colour.
      for (const color of [NEUTRAL, shape.color]) context.fillStyle = color;
      context.direction = shape.isRtl ? "rtl" : "ltr";
      context.textAlign = "left";
      return this.lettering.write(context, shape.text, at, shape.font, zoom);
    }
    const bounds = toPixels(shape.bounds, zoom);
    if (bounds.width <= 0 || bounds.height <= 0) return;
    if (shape.type === "icon") return paintIcon(context, this, shape, bounds);
    if (shape.type === "spinner") return this.#paintSpinner(shape, bounds);
    if (shape.type === "box") return this.#paintBox(shape, bounds, zoom);
    context.save();
    context.beginPath();
    context.rect(bounds.x, bounds.y, bounds.width, bounds.height);
    context.clip();
    for (const inner of shape.shapes) this.#paintShape(inner, zoom);
    context.restore();
  }

  #paintBox(
    box: Extract<Shape, { type: "box" }>,
    { x, y, width, height }: Rectangle,
    zoom: number,
  ): void {
    const context = this.#context;
    const thickness = box.isOutline ? Math.max(Math.floor(zoom), 1) : 0;
    const radius = Math.max(box.radius * zoom - thickness / 2, 0);
    context.beginPath();
    context.roundRect(
      x + thickness / 2,
      y + thickness / 2,
      width - thickness,
      height - thickness,
      radius,
    );
    if (!box.isOutline) {
      context.fillStyle = box.color;
      return context.fill();
    }
    context.strokeStyle = box.color;
    context.lineWidth = thickness;
    context.stroke();
  }

  #paintSpinner(
    { color, track }: Extract<Shape, { type: "spinner" }>,
    { x, y, width }: Rectangle,
  ): void {
    const context = this.#context;
    const step = Math.floor(performance.now() / SPINNER.stepMs) % SPINNER.steps;
    const start = (2 * Math.PI * step) / SPINNER.steps;
    context.lineWidth = width / 6.5;
    for (const [ink, angle] of [
      [track, 2 * Math.PI],
      [color, Math.PI / 2],
    ] as const) {
      context.strokeStyle = ink;
      context.beginPath();
      context.arc(
        x + width / 2,
        y + width / 2,
        (width - context.lineWidth) / 2,
        start,
        start + angle,
      );
      context.stroke();
    }
  }
}
