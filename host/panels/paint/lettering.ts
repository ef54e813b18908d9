import type { SKRSContext2D } from "@napi-rs/canvas";
import type { Skia } from "../../desktop/skia.ts";
import type { Fonts, Point } from "../../desktop/ui.ts";
import type { Font } from "../drawing.ts";

/** As the pages have them. The desktop's own comes second. */
const FAMILIES = {
  first: "Inter",
  sans: 'system-ui, "Segoe UI", Cantarell, "Noto Sans", sans-serif',
  mono: '"JetBrains Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace',
};
/** Half the height of a capital, in the font's size. It is nearly the same in all of them. */
const HALF_CAPITAL = 0.36;
const MOST_WIDTHS_KEPT = 4000;

/** A tab has no place to go to, and other control characters have no letter. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => (control === "\t" ? "    " : "\ufffd"));
}

/** Measures and draws text. Skia shapes it, and finds a font for whatever the first lacks. */
export class Lettering {
  readonly #skia: Skia;
  readonly #ruler: SKRSContext2D;
  readonly #widths = new Map<string, number>();
  readonly #spares = new Set<string>();
  #sans = `${FAMILIES.first}, ${FAMILIES.sans}`;
  #mono = FAMILIES.mono;
  #fonts: Fonts | undefined;

  constructor(skia: Skia) {
    this.#skia = skia;
    this.#ruler = skia.createCanvas(1, 1).getContext("2d");
  }

  use(fonts: Fonts | undefined): void {
    if (fonts === undefined || fonts === this.#fonts) return;
    this.#fonts = fonts;
    for (const path of fonts.spares.filter((each) => !this.#spares.has(each))) {
      this.#skia.GlobalFonts.registerFromPath(path, `spare-${this.#spares.size}`);
      this.#spares.add(path);
    }
    const spares = Array.from(this.#spares, (_path, index) => `spare-${index}`);
    const own = fonts.family ? [JSON.stringify(fonts.family)] : [];
    this.#sans = [FAMILIES.first, ...own, FAMILIES.sans, ...spares].join(", ");
    this.#mono = [FAMILIES.mono, ...spares].join(", ");
    this.#widths.clear();
  }

  /** `zoom` is pixels for each of the font's units. Letters are fitted to pixels, so it counts. */
  measure(text: string, font: Font, zoom: number): number {
    if (text === "") return 0;
    const { size, weight, isItalic = false, isMono = false } = font;
    const key = `${size * zoom} ${weight} ${isItalic} ${isMono} ${text}`;
    let width = this.#widths.get(key);
    if (width === undefined) {
      if (this.#widths.size > MOST_WIDTHS_KEPT) this.#widths.clear();
      this.#choose(this.#ruler, font, zoom);
      width = this.#ruler.measureText(printable(text)).width;
      this.#widths.set(key, width);
    }
    return width / zoom;
  }

  /** `at` is in pixels. The context's colour, direction and alignment hold. */
  write(context: SKRSContext2D, text: string, at: Point, font: Font, zoom: number): void {
    this.#choose(context, font, zoom);
    context.fillText(printable(text), at.x, Math.round(at.y + font.size * zoom * HALF_CAPITAL));
  }

  #choose(context: SKRSContext2D, { size, weight, isItalic, isMono }: Font, zoom: number): void {
    const families = isMono ? this.#mono : this.#sans;
    context.font = `${isItalic ? "italic " : ""}${weight} ${(size * zoom).toFixed(2)}px ${families}`;
  }
}
