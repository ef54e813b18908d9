import { isDeepStrictEqual } from "node:util";
import type { Extensions } from "x11";
import type { Rectangle } from "../../../engine/input.ts";
import { roundedRectangle } from "../../linux/rounded-rectangle.ts";
import { type Picture, type SurfaceKind, takesKeyboard } from "../../ui.ts";
import { type Connection, NONE } from "../connection.ts";
import { PictureUpload } from "./picture-upload.ts";
import { WindowHints } from "./window-hints.ts";

const INPUT_OUTPUT = 1;
const ON_TOP = 0;
const SHAPE = { set: 0, bounding: 0 };
const TO_THE_WINDOW_MANAGER = 0x18_0000;
/** `ButtonPress | ButtonRelease | LeaveWindow | PointerMotion`. */
const POINTER_EVENTS = 0x6c;
/** `KeyPress | KeyRelease | StructureNotify | FocusChange`. */
const KEYBOARD_EVENTS = 0x22_0003;

export interface Visual {
  id: number;
  depth: number;
  colormap: number;
}

export interface WindowParts {
  x: Connection;
  visual: Visual;
  shape: Extensions["shape"] | undefined;
}

function roundedRegion({ width, height, cornerRadius }: Picture): number[][] {
  const radius = Math.min(Math.round(cornerRadius), width >> 1, height >> 1);
  const parts = roundedRectangle(width, height, radius);
  return parts.map((part) => [part.x, part.y, part.width, part.height]);
}

/** With no compositor, a corner's soft edge would lie on black. */
function hardenCorners({ width, height, pixels, cornerRadius }: Picture): void {
  const reach = Math.ceil(cornerRadius);
  const nearEnds = (length: number): number[] =>
    Array.from({ length: Math.min(2 * reach, length) }, (_, n) =>
      n < reach ? n : length - 1 - n + reach,
    );
  const columns = nearEnds(width);
  for (const y of nearEnds(height)) {
    for (const x of columns) {
      const pixel = pixels.subarray(4 * (y * width + x), 4 * (y * width + x + 1));
      const alpha = pixel[3] ?? 0;
      if (alpha > 0 && alpha < 255) pixel.set(pixel.map((value) => (value * 255) / alpha));
    }
  }
}

/** One panel's window. Its picture is its background, so the server redraws it without us. */
export class PanelWindow {
  readonly id: number;
  /** Nothing while it is hidden. */
  bounds: Rectangle | undefined;
  readonly #parts: WindowParts;
  readonly #isManaged: boolean;
  readonly #hints: WindowHints;
  readonly #upload: PictureUpload;
  readonly #pixmap: number;
  readonly #context: number;
  #outline: unknown;

  constructor(parts: WindowParts, kind: SurfaceKind) {
    const { x, visual } = parts;
    const { client } = x;
    [this.id, this.#pixmap, this.#context] = [client.AllocID(), client.AllocID(), client.AllocID()];
    this.#parts = parts;
    this.#isManaged = takesKeyboard(kind);
    client.CreateWindow(this.id, x.root, 0, 0, 1, 1, 0, visual.depth, INPUT_OUTPUT, visual.id, {
      borderPixel: 0,
      overrideRedirect: Number(!this.#isManaged),
      eventMask: POINTER_EVENTS | (this.#isManaged ? KEYBOARD_EVENTS : 0),
      colormap: visual.colormap,
    });
    client.CreateGC(this.#context, this.id, {});
    this.#hints = new WindowHints(x, this.id, kind);
    this.#upload = new PictureUpload(x);
  }

  show(picture: Picture, bounds: Rectangle, isComposited: boolean): void {
    const { x, visual } = this.#parts;
    const { client } = x;
    const [before, pixmap] = [this.bounds, this.#pixmap];
    const isResized = before?.width !== bounds.width || before.height !== bounds.height;
    this.bounds = bounds;
    if (!isComposited) hardenCorners(picture);
    if (isResized && before) client.FreePixmap(pixmap);
    if (isResized) client.CreatePixmap(pixmap, this.id, visual.depth, bounds.width, bounds.height);
    this.#upload.send(picture, { pixmap, context: this.#context, depth: visual.depth }, isResized);
    client.ChangeWindowAttributes(this.id, { backgroundPixmap: pixmap });

    this.#cutOut(picture, isComposited);
    if (!isDeepStrictEqual(before, bounds)) {
      if (this.#isManaged) this.#hints.fixPlace(bounds);
      client.ConfigureWindow(this.id, { ...bounds, stackMode: ON_TOP });
    }
    if (!before && this.#isManaged) this.#hints.beforeManaging();
    if (!before) client.MapWindow(this.id);
    // Mapping paints it too, but the server may not tell that to those who copy the screen.
    client.ClearArea(this.id, 0, 0, 0, 0, 0);
  }

  hide(): void {
    if (!this.bounds) return;
    const { client, root } = this.#parts.x;
    this.bounds = undefined;
    client.UnmapWindow(this.id);
    // The window manager may not have shown it yet, and then learns only this way.
    if (this.#isManaged) client.SendEvent(root, 0, TO_THE_WINDOW_MANAGER, this.#withdrawal());
    client.ChangeWindowAttributes(this.id, { backgroundPixmap: NONE });
    client.FreePixmap(this.#pixmap);
  }

  #withdrawal(): Buffer {
    const UNMAP_NOTIFY = 18;
    return Buffer.from(
      Uint32Array.of(UNMAP_NOTIFY, this.#parts.x.root, this.id, 0, 0, 0, 0, 0).buffer,
    );
  }

  #cutOut(picture: Picture, isComposited: boolean): void {
    const { width, height, cornerRadius, isGlass } = picture;
    const outline = { width, height, cornerRadius, isGlass, isComposited };
    if (isDeepStrictEqual(outline, this.#outline)) return;
    this.#outline = outline;
    const region = roundedRegion(picture);
    const { shape } = this.#parts;
    if (isComposited) shape?.Mask(SHAPE.set, SHAPE.bounding, this.id, 0, 0, NONE);
    else shape?.Rectangles(SHAPE.set, SHAPE.bounding, this.id, 0, 0, region);
    this.#hints.blurBehind(isGlass ? region : undefined);
  }
}
