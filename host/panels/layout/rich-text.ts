// HTML as paragraphs of styled text: enough of it to tell what a rich snippet looks like.
import { Parser } from "htmlparser2";
import type { Span } from "./line.ts";
import type { Paragraph } from "./paragraphs.ts";
import type { Style } from "./sheet.ts";
import type { Theme } from "./theme.ts";

const BLOCKS = /^(p|div|li|ul|ol|h[1-6]|blockquote|pre|table|tr|hr|dl|dt|dd|section)$/;
const UNSEEN = /^(head|script|style|title|template)$/;
const HEADING_SIZES = new Map(Object.entries({ h1: 1.4, h2: 1.25, h3: 1.1 }));
/** Of differently styled stretches. Laying out more would be felt at each key. */
const MOST_TEXTS = 300;
const INDENT_EM = 1.5;
const DEEPEST_INDENT = 4;
/** Of text against the panel, and of a highlight, from 0 for black to 1 for white. */
const READABLE = { onLight: 0.65, onDark: 0.35, highlight: 0.6 };

interface Context {
  style: Style;
  isUnseen: boolean;
  keepsSpaces: boolean;
  depth: number;
  /** The next number of the numbered list that this is in. */
  list?: { next: number } | undefined;
}

function brightnessOf(color: string): number | undefined {
  const hex = /^#([\da-f]{6}|[\da-f]{3})$/i.exec(color)?.[1];
  const pairs = hex?.length === 3 ? Array.from(hex, (digit) => digit + digit) : hex?.match(/../g);
  const channels =
    pairs?.map((pair) => Number.parseInt(pair, 16)) ??
    /^rgb\((\d+), *(\d+), *(\d+)\)$/.exec(color)?.slice(1).map(Number);
  const [red = 0, green = 0, blue = 0] = channels ?? [];
  return channels && (0.3 * red + 0.59 * green + 0.11 * blue) / 255;
}

/** A colour that could not be read on the panel gives way to the theme's. */
function withColors(style: Style, declared: (name: string) => string, theme: Theme): Style {
  const [color, highlight] = [declared("color"), declared("background(?:-color)?")];
  const highlightBrightness = brightnessOf(highlight) ?? 0;
  const isHighlighted = highlightBrightness > READABLE.highlight && highlightBrightness < 0.99;
  const base = isHighlighted ? { ...style, background: highlight, color: "#000000" } : style;
  const brightness = brightnessOf(color);
  if (brightness === undefined) return base;
  const isOnDark = theme.isDark && !base.background;
  const isReadable = isOnDark ? brightness > READABLE.onDark : brightness < READABLE.onLight;
  return isReadable ? { ...base, color } : base;
}

function styleInside(tag: string, css: string, outer: Style, theme: Theme): Style {
  const declared = (name: string): string =>
    new RegExp(`(?:^|;)\\s*${name}\\s*:([^;]*)`, "i").exec(css)?.[1]?.trim() ?? "";
  const decoration = declared("text-decoration(?:-line)?");
  const isBold = /^(b|strong|th|h[1-6])$/.test(tag) || /bold|[6-9]00/.test(declared("font-weight"));
  const font = {
    size: outer.font.size * (HEADING_SIZES.get(tag) ?? 1),
    weight: isBold ? 700 : outer.font.weight,
    isItalic: outer.font.isItalic || /^(i|em)$/.test(tag) || declared("font-style") === "italic",
    isMono: outer.font.isMono || /^(code|pre|kbd|tt)$/.test(tag),
  };
  const style = {
    ...outer,
    font,
    isUnderlined: outer.isUnderlined || /^[au]$/.test(tag) || decoration.includes("underline"),
    isStruck: outer.isStruck || /^(s|del|strike)$/.test(tag) || decoration.includes("line-through"),
  };
  if (tag === "a") style.color = theme.accent;
  if (tag === "blockquote") style.color = theme.muted;
  return withColors(style, declared, theme);
}

class Reader {
  readonly paragraphs: Paragraph[] = [];
  readonly #theme: Theme;
  readonly #outer: Context[] = [];
  readonly #plain: Style;
  #context: Context;
  #texts = 0;
  #spans: Span[] = [];
  #marker: Span | undefined;

  constructor(style: Style, theme: Theme) {
    this.#theme = theme;
    this.#plain = style;
    this.#context = { style, isUnseen: false, keepsSpaces: false, depth: 0 };
  }

  onopentag(tag: string, attributes: Record<string, string>): void {
    if (BLOCKS.test(tag)) this.#endParagraph();
    const outer = this.#context;
    const isList = tag === "ul" || tag === "ol";
    const numbering = tag === "ol" ? { next: Number(attributes["start"]) || 1 } : undefined;
    const css = tag === "mark" ? "background: #fff3a3" : "";
    const style = styleInside(tag, attributes["style"] ?? css, outer.style, this.#theme);
    style.font.size = Math.min(style.font.size, this.#plain.font.size * 1.4);
    this.#outer.push(outer);
    this.#context = {
      style,
      isUnseen: outer.isUnseen || UNSEEN.test(tag),
      keepsSpaces: outer.keepsSpaces || tag === "pre",
      depth: outer.depth + Number(isList || tag === "blockquote"),
      list: isList ? numbering : outer.list,
    };

    const aside = (text: string): Span => ({ ...this.#plain, color: this.#theme.muted, text });
    if (this.#texts > MOST_TEXTS) return;
    if (tag === "li") this.#marker = aside(outer.list ? `${outer.list.next++}.` : "•");
    if (tag === "br") this.#endLine();
    if (tag === "hr") this.#spans.push(aside("———"));
    if (tag === "img") this.#spans.push(aside(`[${attributes["alt"] || "image"}]`));
    if (/^t[dh]$/.test(tag) && this.#spans.length > 0) this.#spans.push(aside("  |  "));
  }

  ontext(written: string): void {
    const { style, isUnseen, keepsSpaces } = this.#context;
    if (written.trim() !== "") this.#texts++;
    if (isUnseen || this.#texts > MOST_TEXTS) return;
    if (keepsSpaces) {
      for (const [index, text] of written.split("\n").entries()) {
        if (index > 0) this.#endLine();
        if (text !== "") this.#spans.push({ ...style, text });
      }
      return;
    }
    const collapsed = written.replace(/[\t\n\r ]+/g, " ");
    const followsSpace = this.#spans.at(-1)?.text.endsWith(" ") ?? true;
    const text = followsSpace ? collapsed.replace(/^ /, "") : collapsed;
    if (text !== "") this.#spans.push({ ...style, text });
  }

  onclosetag(tag: string): void {
    if (BLOCKS.test(tag)) this.#endParagraph();
    this.#context = this.#outer.pop() ?? this.#context;
  }

  onend(): void {
    this.#endParagraph();
  }

  #endParagraph(): void {
    if (this.#spans.length > 0) this.#endLine();
  }

  #endLine(): void {
    const spans = this.#spans.length > 0 ? this.#spans : [{ ...this.#plain, text: "" }];
    const depth = Math.min(this.#context.depth, DEEPEST_INDENT);
    const indent = depth * INDENT_EM * this.#plain.font.size;
    this.paragraphs.push({ spans, marker: this.#marker, indent });
    this.#spans = [];
    this.#marker = undefined;
  }
}

export function richParagraphs(html: string, style: Style, theme: Theme): Paragraph[] {
  const reader = new Reader(style, theme);
  new Parser(reader).end(html);
  return reader.paragraphs;
}
