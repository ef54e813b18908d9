// Paints an icon with PopClip's modifiers. All measures are in the icon's height.
import type { SKRSContext2D } from "@napi-rs/canvas";
import type { Skia } from "../../desktop/skia.ts";
import type { Rectangle } from "../../engine/input.ts";
import { graphemes } from "../../engine/text.ts";
import type { IconShape } from "../drawing.ts";
import { type IconSpecifier, initialsOf, LETTER_SIZES, isEmoji } from "../icons/specifier.ts";
import type { Glyph, Glyphs } from "./glyphs.ts";
import type { Lettering } from "./lettering.ts";
import { LUCIDE } from "./lucide.ts";

const FRAME = { thickness: 0.075, radius: 0.22, glyph: 0.66 };
const LENS = { size: 0.82, glyph: 0.52, handle: 0.11 };
const STRIKE = { reach: 0.45, thickness: 0.09 };

export interface IconTools {
  skia: Skia;
  glyphs: Glyphs;
  lettering: Lettering;
}

function strokeLine(context: SKRSContext2D, from: number, to: number, thickness: number): void {
  context.lineWidth = thickness;
  context.lineCap = "round";
  context.beginPath();
  context.moveTo(from, from);
  context.lineTo(to, to);
  context.stroke();
}

/** Draws the square, circle or lens around the origin, and moves the origin to its middle. */
function paintFrame(context: SKRSContext2D, { flags }: IconSpecifier, size: number): void {
  const side = flags.search ? size * LENS.size : size;
  if (flags.search) {
    strokeLine(context, size * 0.21, size * 0.44, size * LENS.handle);
    context.translate((side - size) / 2, (side - size) / 2);
  }
  const thickness = Math.max(Math.round(size * FRAME.thickness), 1);
  const inner = side - thickness;
  const radius = flags.circle || flags.search ? inner / 2 : size * FRAME.radius;
  context.lineWidth = thickness;
  context.beginPath();
  context.roundRect(-inner / 2, -inner / 2, inner, inner, radius);
  context.stroke();
  if (flags.filled) context.fill();
}

/** Draws only the outline of what `draw` does, in the context's colour. */
function inOneColor(
  context: SKRSContext2D,
  skia: Skia,
  reach: number,
  draw: (on: SKRSContext2D) => void,
): void {
  const half = Math.ceil(reach / 2) + 2;
  const scratch = skia.createCanvas(2 * half, 2 * half).getContext("2d");
  scratch.translate(half, half);
  draw(scratch);
  scratch.globalCompositeOperation = "source-in";
  scratch.fillStyle = context.fillStyle;
  scratch.fillRect(-half, -half, 2 * half, 2 * half);
  context.drawImage(scratch.canvas, -half, -half);
}

/** Around the origin, within this width and height. */
function paintGlyph(
  context: SKRSContext2D,
  { skia, lettering }: IconTools,
  { glyph, icon }: { glyph: Glyph; icon: IconSpecifier },
  { width, height }: { width: number; height: number },
): void {
  const keepsColor = icon.flags["preserve-color"];
  if (glyph.type === "outlines") {
    context.translate(-height / 2, -height / 2);
    context.scale(height / LUCIDE.size, height / LUCIDE.size);
    Object.assign(context, { lineWidth: LUCIDE.strokeWidth, lineCap: "round", lineJoin: "round" });
    for (const { path, isFilled, isStroked } of glyph.outlines) {
      if (isFilled) context.fill(path, "evenodd");
      if (isStroked) context.stroke(path);
    }
  }
  if (glyph.type === "letters") {
    const { text } = glyph;
    const size = height * (LETTER_SIZES[graphemes(text).length] ?? 1) * (isEmoji(text) ? 0.85 : 1);
    const draw = (on: SKRSContext2D): void => {
      on.textAlign = "center";
      lettering.write(
        on,
        text,
        { x: 0, y: 0 },
        { size, weight: 650, isMono: icon.flags.monospaced },
        1,
      );
    };
    if (isEmoji(text) && keepsColor === false) inOneColor(context, skia, 2 * height, draw);
    else draw(context);
  }
  if (glyph.type === "image") {
    const { image, hasOwnColors } = glyph;
    const fit = Math.min(width / image.width, height / image.height);
    const [across, down] = [image.width * fit, image.height * fit];
    const draw = (on: SKRSContext2D): void =>
      on.drawImage(image, -across / 2, -down / 2, across, down);
    if (keepsColor ?? hasOwnColors) draw(context);
    else inOneColor(context, skia, Math.max(across, down), draw);
  }
}

/** `bounds` are in pixels. */
export function paintIcon(
  context: SKRSContext2D,
  tools: IconTools,
  shape: IconShape,
  bounds: Rectangle,
): void {
  // An even size keeps the middle, and so an image's edges, on whole pixels.
  const size = 2 * Math.round(bounds.height / 2);
  const found = tools.glyphs.find(shape.specifier, size);
  const { icon } = found;
  const { flags, amounts } = icon;
  const glyph: Glyph =
    found.glyph.type === "unknown"
      ? { type: "letters", text: initialsOf(shape.title) }
      : found.glyph;
  const hasFrame = (flags.square || flags.circle || flags.search) && !flags.text;
  const framed = flags.search ? LENS.glyph : FRAME.glyph;
  const height = hasFrame ? size * framed : size;

  context.save();
  context.translate(
    Math.round(bounds.x + bounds.width / 2),
    Math.round(bounds.y + bounds.height / 2),
  );
  context.fillStyle = context.strokeStyle = shape.color;
  context.save();
  if (hasFrame) paintFrame(context, icon, size);
  if (hasFrame && flags.filled) context.fillStyle = context.strokeStyle = shape.ground;
  const scale = (amounts.scale ?? 100) / 100;
  context.translate(
    (height * (amounts["move-x"] ?? 0)) / 100,
    (-height * (amounts["move-y"] ?? 0)) / 100,
  );
  context.rotate((-(amounts.rotate ?? 0) * Math.PI) / 180);
  context.scale(flags["flip-x"] ? -scale : scale, flags["flip-y"] ? -scale : scale);
  paintGlyph(
    context,
    tools,
    { glyph, icon },
    { width: (height * bounds.width) / bounds.height, height },
  );
  context.restore();
  if (flags.strike)
    strokeLine(context, -size * STRIKE.reach, size * STRIKE.reach, size * STRIKE.thickness);
  context.restore();
}
