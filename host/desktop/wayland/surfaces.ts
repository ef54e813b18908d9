import { Emitter } from "../../base/emitter.ts";
import type { Rectangle } from "../../engine/input.ts";
import { ColorScheme } from "../linux/color-scheme.ts";
import { findFonts } from "../linux/fonts.ts";
import { Narrator } from "../linux/screen-reader/narrator.ts";
import {
  type Display,
  type Fonts,
  GLASS_OPACITY,
  type Picture,
  type SurfaceInput,
  type SurfaceKind,
  type Surfaces,
} from "../ui.ts";
import type { Panels } from "./panels.ts";

/** The agent's surfaces, from one connection to the next. Without them, those of Xwayland. */
export class WaylandSurfaces implements Surfaces {
  readonly changed = new Emitter();
  readonly input = new Emitter<{ kind: SurfaceKind; input: SurfaceInput }>();
  readonly #env: NodeJS.ProcessEnv;
  readonly #colorScheme: ColorScheme;
  readonly #narrator: Narrator;
  #panels: Panels | undefined;
  #spare: Surfaces | undefined;
  #fonts: Fonts | undefined;
  #isStarted = false;

  constructor(env: NodeJS.ProcessEnv) {
    this.#env = env;
    this.#narrator = new Narrator(env);
    this.#colorScheme = new ColorScheme(env);
    this.#colorScheme.changed.on(() => this.changed.emit());
  }

  get available(): boolean {
    return this.#panels !== undefined || this.#spare?.available === true;
  }

  get display(): Display | undefined {
    if (!this.#panels) return this.#spare?.display;
    const { screens, scale } = this.#panels;
    const density = screens[0]?.density;
    if (density === undefined) return undefined;
    const { isDark } = this.#colorScheme;
    return { screens, scale, density, glassOpacity: GLASS_OPACITY, isDark, fonts: this.#fonts };
  }

  start(): void {
    if (this.#isStarted) return;
    this.#isStarted = true;
    void this.#colorScheme.start();
    void findFonts(undefined, this.#env).then((fonts) => {
      this.#fonts = fonts;
      this.changed.emit();
    });
  }

  stop(): void {
    this.#colorScheme.stop();
    this.#narrator.stop();
  }

  usePanels(panels: Panels | undefined): void {
    this.#panels?.dismissPalette();
    this.#panels = panels;
    this.#follow(panels);
  }

  useSpare(spare: Surfaces | undefined): void {
    this.#spare = spare;
    this.#follow(spare);
  }

  async show(
    kind: SurfaceKind,
    picture: Picture,
    bounds: Rectangle,
    beside?: Rectangle,
  ): Promise<void> {
    if (this.#panels) this.#narrator.shown(kind, picture.spoken);
    await (this.#panels ?? this.#spare)?.show(kind, picture, bounds, beside);
  }

  async hide(kind: SurfaceKind): Promise<void> {
    this.#narrator.hidden(kind);
    await Promise.all([this.#panels?.hide(kind), this.#spare?.hide(kind)]);
  }

  #follow(source: Pick<Surfaces, "changed" | "input"> | undefined): void {
    source?.changed.on(() => this.changed.emit());
    source?.input.on((input) => this.input.emit(input));
    this.changed.emit();
  }
}
