import type { Canvas, Path2D } from "@napi-rs/canvas";
import { Emitter } from "../../base/emitter.ts";
import type { Skia } from "../../desktop/skia.ts";
import type { IconData, IconStore } from "../icons/icon-store.ts";
import { type IconSpecifier, parseIcon, svgUrl } from "../icons/specifier.ts";
import { lookalikesOf } from "../icons/symbols.ts";
import { ImageDecoder } from "./image-decoder.ts";
import { type Outline, outlinesOf } from "./lucide.ts";

const MOST_KEPT = 400;

/** What an icon's specifier comes to, before its modifiers. */
export type Glyph =
  | { type: "letters"; text: string }
  | { type: "outlines"; outlines: Outline<Path2D>[] }
  | { type: "image"; image: Canvas; hasOwnColors: boolean }
  /** It is on its way, and will be there in a moment. */
  | { type: "coming" }
  | { type: "unknown" };

interface Known {
  icon: IconSpecifier;
  /** By height in pixels. */
  glyphs: Map<number, Glyph>;
  aspect: number;
}

/** Finds what to draw for each icon. Only Lucide's are there at once. */
export class Glyphs {
  /** One that was coming has come. */
  readonly arrived = new Emitter();
  readonly #skia: Skia;
  readonly #store: IconStore;
  readonly #decoder = new ImageDecoder();
  readonly #known = new Map<string, Known>();

  constructor(skia: Skia, store: IconStore) {
    this.#skia = skia;
    this.#store = store;
  }

  /** Its width for a height of one. */
  aspectOf(specifier: string): number {
    const { icon, aspect } = this.#look(specifier);
    const { square, circle, search } = icon.flags;
    return icon.flags["preserve-aspect"] && !(square || circle || search) ? Math.max(aspect, 1) : 1;
  }

  find(specifier: string, height: number): { icon: IconSpecifier; glyph: Glyph } {
    const known = this.#look(specifier);
    const glyph = known.glyphs.get(height) ?? this.#make(known, height);
    known.glyphs.set(height, glyph);
    return { icon: known.icon, glyph };
  }

  #look(specifier: string): Known {
    const known = this.#known.get(specifier) ?? {
      icon: parseIcon(specifier),
      glyphs: new Map(),
      aspect: 1,
    };
    this.#known.delete(specifier);
    this.#known.set(specifier, known);
    if (this.#known.size > MOST_KEPT) this.#known.delete(this.#known.keys().next().value ?? "");
    return known;
  }

  #make(known: Known, height: number): Glyph {
    const { base } = known.icon;
    if (base.type === "unknown") return base;
    if (base.type === "text") return { type: "letters", text: base.text };
    if (base.type === "image") {
      void this.#decode(known, { url: base.url, height }, false);
      return { type: "coming" };
    }
    const names = base.type === "symbol" ? lookalikesOf(base.name) : [base.name];
    const bundled = names.map((name) => this.#store.bundled(name)).find(Boolean);
    if (bundled) {
      const { Path2D } = this.#skia;
      const outlines = outlinesOf(bundled.body).map((each) => ({
        ...each,
        path: new Path2D(each.path),
      }));
      return { type: "outlines", outlines };
    }
    // The network may take seconds, so the initials stand for it meanwhile.
    if (base.type === "iconify") void this.#fetch(known, base.name, height);
    return { type: "unknown" };
  }

  async #fetch(known: Known, name: string, height: number): Promise<void> {
    const data: IconData | undefined = await this.#store.find(name, false);
    // The store knows when to ask the network again.
    if (!data) return void known.glyphs.delete(height);
    const svg = `<svg viewBox="0 0 ${data.width} ${data.height}">${data.body}</svg>`;
    await this.#decode(known, { url: svgUrl(svg), height }, !data.body.includes("currentColor"));
  }

  async #decode(
    known: Known,
    request: { url: string; height: number },
    hasOwnColors: boolean,
  ): Promise<void> {
    const bitmap = await this.#decoder.decode(request);
    let glyph: Glyph = { type: "unknown" };
    if (bitmap) {
      const { width, height, pixels } = bitmap;
      const image = this.#skia.createCanvas(width, height);
      const data = new this.#skia.ImageData(new Uint8ClampedArray(pixels), width, height);
      image.getContext("2d").putImageData(data, 0, 0);
      glyph = { type: "image", image, hasOwnColors };
      known.aspect = width / height;
    }
    known.glyphs.set(request.height, glyph);
    this.arrived.emit();
  }
}
