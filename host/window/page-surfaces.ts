// Surfaces that are a canvas in a page. They show the same pixels as a desktop's own.
import { Emitter } from "../base/emitter.ts";
import type {
  Display,
  PageWindows,
  Picture,
  SurfaceInput,
  SurfaceKind,
  Surfaces,
} from "../desktop/ui.ts";
import type { Rectangle } from "../engine/input.ts";
import { PageWindow } from "./page-window.ts";
import type { Viewport } from "./protocol/link.ts";
import type { PageLink } from "./server/page-link.ts";
import type { UiServer } from "./server/server.ts";

const TAB_MARGIN = 8;
/** A browser blurs what lies behind, and macOS has its own glass there. */
const GLASS_OPACITY = { tab: 0.94, window: 0.55 };
/** These must appear at once. The others are loaded when first shown. */
const PRELOADED: readonly SurfaceKind[] = ["popup", "bar"];

/** What both kinds share: the line to a page, in both directions. */
abstract class PageSurfaces {
  readonly changed = new Emitter();
  readonly input = new Emitter<{ kind: SurfaceKind; input: SurfaceInput }>();
  /** The last to be reported, and that of each page. */
  protected viewport: Viewport | undefined;
  protected readonly viewports = new WeakMap<PageLink, Viewport>();
  readonly #unshown = new Map<SurfaceKind, { link: PageLink; done(): void }>();

  protected listenTo(link: PageLink): void {
    link.serve({
      viewport: (viewport) => {
        this.viewport = viewport;
        this.viewports.set(link, viewport);
        this.changed.emit();
      },
      surfaceInput: (input) => this.input.emit(input),
      shown: (kind) => this.#unshown.get(kind)?.done(),
    });
    link.closed.on(() => {
      for (const waiting of this.#unshown.values()) if (waiting.link === link) waiting.done();
    });
  }

  /** Resolves once the page has drawn it, or has gone. */
  protected send(
    link: PageLink,
    kind: SurfaceKind,
    picture: Picture,
    bounds: Rectangle,
  ): Promise<void> {
    const { pixels, ...rest } = picture;
    link.send("picture", { ...rest, kind, bounds }, pixels);
    return new Promise((done) => this.#unshown.set(kind, { link, done }));
  }

  protected dismissPalette(): void {
    this.input.emit({ kind: "palette", input: { type: "dismiss" } });
  }
}

/** Inside the library window's page, over its playground. */
export class TabSurfaces extends PageSurfaces implements Surfaces {
  available = true;
  readonly #link: PageLink;

  constructor(link: PageLink) {
    super();
    this.#link = link;
    this.listenTo(link);
    link.closed.on(() => {
      this.available = false;
      this.dismissPalette();
    });
  }

  get display(): Display | undefined {
    if (!this.viewport || !this.available) return undefined;
    const { width, height, density, isDark } = this.viewport;
    const screen = {
      x: TAB_MARGIN,
      y: TAB_MARGIN,
      width: width - 2 * TAB_MARGIN,
      height: height - 2 * TAB_MARGIN,
    };
    const screens = screen.width > 0 && screen.height > 0 ? [screen] : [];
    return { screens, scale: 1, density, isDark, glassOpacity: GLASS_OPACITY.tab };
  }

  show(kind: SurfaceKind, picture: Picture, bounds: Rectangle): Promise<void> {
    return this.send(this.#link, kind, picture, bounds);
  }

  async hide(kind: SurfaceKind): Promise<void> {
    this.#link.send("hide", kind);
  }
}

/** In the shell's windows, for a desktop that has no surfaces of its own. */
export class ShellSurfaces extends PageSurfaces implements Surfaces {
  readonly #pages: PageWindows;
  readonly #server: UiServer;
  readonly #windows = new Map<SurfaceKind, PageWindow>();
  /** The bounds of each that is meant to be on show. */
  readonly #wanted = new Map<SurfaceKind, Rectangle>();

  constructor(pages: PageWindows, server: UiServer) {
    super();
    this.#pages = pages;
    this.#server = server;
    pages.events.on((event) => {
      const isDismissed = event.type === "dismissed" && event.panel === "palette";
      if (isDismissed || event.type === "failed") this.dismissPalette();
    });
  }

  get available(): boolean {
    return this.#pages.available;
  }

  get display(): Display | undefined {
    return this.#displayFor(this.viewport);
  }

  displayOf(kind: SurfaceKind): Display | undefined {
    const link = this.#windows.get(kind)?.link;
    return this.#displayFor(link && this.viewports.get(link));
  }

  preload(): void {
    for (const kind of PRELOADED) this.#windowOf(kind).load();
  }

  async show(kind: SurfaceKind, picture: Picture, bounds: Rectangle): Promise<void> {
    const window = this.#windowOf(kind);
    this.#wanted.set(kind, bounds);
    // Once it has loaded, it reports its viewport, and all is painted again.
    if (!window.link) return window.load();
    await this.send(window.link, kind, picture, bounds);
    if (this.#wanted.get(kind) === bounds) this.#pages.show(kind, bounds);
  }

  async hide(kind: SurfaceKind): Promise<void> {
    this.#wanted.delete(kind);
    const hidden = this.#pages.hide(kind);
    this.#windows.get(kind)?.link?.send("hide", kind);
    await hidden;
  }

  #displayFor(viewport: Viewport | undefined): Display | undefined {
    if (!viewport) return undefined;
    const { density, isDark } = viewport;
    return { ...this.#pages.display, density, isDark, glassOpacity: GLASS_OPACITY.window };
  }

  #windowOf(kind: SurfaceKind): PageWindow {
    const known = this.#windows.get(kind);
    if (known) return known;
    const isWanted = (): boolean => PRELOADED.includes(kind) || this.#wanted.has(kind);
    const window = new PageWindow(kind, this.#pages, this.#server, isWanted);
    window.connected.on((link) => this.listenTo(link));
    this.#windows.set(kind, window);
    return window;
  }
}

/** For a machine on which we can have no windows. */
export const NO_SURFACES: Surfaces = {
  available: false,
  display: undefined,
  changed: new Emitter(),
  input: new Emitter(),
  show: async () => undefined,
  hide: async () => undefined,
};
