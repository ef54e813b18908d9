import { Emitter } from "../../base/emitter.ts";
import { contains, type InputEvent, type Rectangle } from "../../engine/input.ts";
import type { Picture, SurfaceInput, SurfaceKind } from "../ui.ts";
import type { AgentLink } from "./agent-link.ts";
import type { FocusTracker } from "./focus.ts";
import type { Abilities, Screen } from "./protocol.ts";

/** Where a click may go unheard, a bar that the user ignores goes by itself. */
const IGNORED_BAR_MS = 6000;

/** The host's half of the panels that one agent shows. */
export class Panels {
  readonly changed = new Emitter();
  readonly input = new Emitter<{ kind: SurfaceKind; input: SurfaceInput }>();
  readonly barForgotten = new Emitter();
  /** The one with the focused window is first. */
  screens: readonly Screen[] = [];
  scale = 1;
  readonly #link: AgentLink;
  readonly #focus: FocusTracker;
  readonly #hearsClicks: boolean;
  /** Stand-ins for the caret's place, which only the compositor knows. */
  readonly #hiddenCarets = new WeakSet<Rectangle>();
  #barTimer: NodeJS.Timeout | undefined;

  constructor(link: AgentLink, focus: FocusTracker, { hearsClicks }: Abilities) {
    this.#link = link;
    this.#focus = focus;
    this.#hearsClicks = hearsClicks;
    focus.looked.on(() => this.#sort(this.screens));
    link.news.on((news) => {
      if (news.type === "screens") {
        this.scale = news.scale;
        this.#sort(news.screens);
      }
      if (news.type !== "surface") return;
      if (news.kind === "bar") clearTimeout(this.#barTimer);
      this.input.emit(news);
    });
  }

  middleOfScreen(): Rectangle {
    const { x = 0, y = 0, width = 0, height = 0 } = this.screens[0] ?? {};
    return { x: x + Math.round(width / 2), y: y + Math.round(height / 2), width: 0, height: 0 };
  }

  hiddenCaret(): Rectangle {
    const caret = { ...this.middleOfScreen(), height: 1 };
    this.#hiddenCarets.add(caret);
    return caret;
  }

  async show(
    kind: SurfaceKind,
    picture: Picture,
    bounds: Rectangle,
    beside?: Rectangle,
  ): Promise<void> {
    const { width, height, pixels } = picture;
    const isAtCaret = beside !== undefined && this.#hiddenCarets.has(beside);
    if (kind === "palette" && !this.#focus.isInPalette) this.#focus.isInPalette = true;
    const isAtPointer = kind === "bar" && beside?.height === 0;
    if (isAtPointer && !this.#hearsClicks)
      this.#barTimer ??= setTimeout(() => this.barForgotten.emit(), IGNORED_BAR_MS).unref();
    await this.#link.attempt("show", { kind, width, height, pixels, bounds, isAtCaret });
  }

  async hide(kind: SurfaceKind): Promise<void> {
    if (kind === "bar") {
      clearTimeout(this.#barTimer);
      this.#barTimer = undefined;
    }
    await this.#link.attempt("hide", kind);
    if (kind === "palette") this.#focus.isInPalette = false;
  }

  noteKey(input: InputEvent): void {
    const isTyped = input.type === "text" || input.type === "key";
    if (isTyped && this.#focus.isInPalette)
      this.input.emit({ kind: "palette", input: { type: "typed", input } });
  }

  dismissPalette(): void {
    if (this.#focus.isInPalette) this.input.emit({ kind: "palette", input: { type: "dismiss" } });
  }

  #sort(screens: readonly Screen[]): void {
    const at = this.#focus.window?.at;
    const first = screens.find((screen) => at && contains(screen, at)) ?? screens[0];
    if (screens === this.screens && first === screens[0]) return;
    this.screens = first ? [first, ...screens.filter((screen) => screen !== first)] : [];
    this.changed.emit();
  }
}
