import { addIcon } from "iconify-icon";
import { graphemes } from "../../../engine/text.ts";
import type { IconData } from "../../../panels/icons/icon-store.ts";
import {
  type IconSpecifier,
  initialsOf,
  isEmoji,
  LETTER_SIZES,
  parseIcon,
} from "../../../panels/icons/specifier.ts";
import { lookalikesOf } from "../../../panels/icons/symbols.ts";
import { ICON_STYLE } from "./icon-style.ts";

export type IconLoader = (name: string) => Promise<IconData | undefined>;

const loaded = new Map<string, IconData | undefined>();
const loading = new Map<string, Promise<void>>();
const styleSheet = new CSSStyleSheet();
let loadIcon: IconLoader;

function create(tag: string, className = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { className });
}

function drawLetters(text: string, { flags }: IconSpecifier): HTMLElement {
  const letters = create("span", "letters");
  letters.textContent = text;
  letters.style.fontSize = `${LETTER_SIZES[graphemes(text).length] ?? 1}em`;
  if (isEmoji(text) && flags["preserve-color"] === false) {
    letters.style.cssText += "-webkit-text-fill-color: transparent; text-shadow: 0 0 currentColor";
  }
  return letters;
}

/** Only ever as an image or a mask, where no script in an SVG runs and nothing is fetched. */
function drawImage(url: string, { flags }: IconSpecifier, onError: () => void): HTMLElement {
  const box = create("span", flags["preserve-color"] ? "image" : "image masked");
  if (!flags["preserve-color"]) box.style.maskImage = `url("${CSS.escape(url)}")`;
  box.append(Object.assign(new Image(), { src: url, alt: "", onerror: onError }));
  return box;
}

function drawIconify(name: string, data: IconData, { flags }: IconSpecifier): HTMLElement {
  const keepsColor = !data.body.includes("currentColor") && flags["preserve-color"] !== false;
  const icon = create("iconify-icon");
  icon.setAttribute("noobserver", "");
  // The `svg` mode paints fastest, but puts markup into the page, which only bundled icons may.
  const imageMode = keepsColor ? "bg" : "mask";
  icon.setAttribute("mode", name.startsWith("lucide:") ? "svg" : imageMode);
  icon.setAttribute(
    data.width > data.height && !flags["preserve-aspect"] ? "width" : "height",
    "1em",
  );
  icon.setAttribute("icon", name);
  // Left alone it draws after a timer, so every list would be painted twice, first without icons.
  Reflect.get(icon, "_check")?.call(icon);
  return icon;
}

function transformOf({ flags, amounts }: IconSpecifier): string {
  const scale = (amounts.scale ?? 100) / 100;
  return [
    `translate(${amounts["move-x"] ?? 0}%, ${-(amounts["move-y"] ?? 0)}%)`,
    `rotate(${-(amounts.rotate ?? 0)}deg)`,
    `scale(${flags["flip-x"] ? -scale : scale}, ${flags["flip-y"] ? -scale : scale})`,
  ].join(" ");
}

function load(name: string): Promise<void> {
  const work =
    loading.get(name) ??
    loadIcon(name).then((data) => {
      if (data) addIcon(name, data);
      loaded.set(name, data);
    });
  loading.set(name, work);
  return work;
}

/** Draws the specifier in `name`. What cannot be drawn becomes the initials of `fallback`. */
class IconElement extends HTMLElement {
  static observedAttributes = ["name", "fallback"];
  readonly #canvas = create("span");
  #showsInitials = false;

  constructor() {
    super();
    this.#canvas.setAttribute("aria-hidden", "true");
    const shadow = this.attachShadow({ mode: "open" });
    shadow.adoptedStyleSheets = [styleSheet];
    shadow.append(this.#canvas);
  }

  connectedCallback(): void {
    if (!this.#canvas.hasChildNodes()) this.#draw();
  }

  attributeChangedCallback(attribute: string): void {
    const matters = attribute === "name" || this.#showsInitials;
    if (matters && this.#canvas.hasChildNodes()) this.#draw();
  }

  #draw(): void {
    this.#showsInitials = false;
    const icon = parseIcon(this.getAttribute("name") ?? "");
    const { square, circle, search, text } = icon.flags;
    const classes = Object.entries(icon.flags).flatMap(([flag, isOn]) => (isOn ? [flag] : []));
    if ((square || circle || search) && !text) classes.push("enclosed");
    const glyph = create("span", "glyph");
    const content = this.#drawBase(icon);
    const isMoved =
      icon.flags["flip-x"] || icon.flags["flip-y"] || Object.keys(icon.amounts).length > 0;
    if (isMoved) content.style.transform = transformOf(icon);
    glyph.append(content);
    this.#canvas.className = ["canvas", ...classes].join(" ");
    this.#canvas.replaceChildren(glyph, create("span", "handle"));
  }

  #drawBase(icon: IconSpecifier): HTMLElement {
    const { base } = icon;
    const initials = (): HTMLElement => {
      this.#showsInitials = true;
      return drawLetters(initialsOf(this.getAttribute("fallback") ?? ""), icon);
    };
    if (base.type === "unknown") return initials();
    if (base.type === "text") return drawLetters(base.text, icon);
    if (base.type === "image") {
      const image = drawImage(base.url, icon, () => image.replaceWith(initials()));
      return image;
    }
    for (const name of base.type === "symbol" ? lookalikesOf(base.name) : [base.name]) {
      const data = loaded.get(name);
      if (data) return drawIconify(name, data, icon);
      if (loaded.has(name)) continue;
      void load(name).then(() => this.#draw());
      // A bundled icon comes at once, but another may take seconds.
      if (name.startsWith("lucide:")) return create("span");
    }
    return initials();
  }
}

export function defineIconElement(loader: IconLoader): void {
  loadIcon = loader;
  styleSheet.replaceSync(ICON_STYLE);
  customElements.define("tabext-icon", IconElement);
}
