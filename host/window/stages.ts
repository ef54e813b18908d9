import { isDeepStrictEqual } from "node:util";
import { Emitter } from "../base/emitter.ts";
import type { PanelKind, Surfaces } from "../desktop/ui.ts";
import type { Rectangle } from "../engine/input.ts";
import { type Panel, type PanelGesture, takesKeyboard } from "../panels/contents.ts";
import { overlap, place, screenAt, type Size } from "../panels/placement.ts";
import type { Stage } from "../panels/stage.ts";
import type { PageLink } from "./server/page-link.ts";
import type { UiServer } from "./server/server.ts";

/** These must appear at once. The others are loaded when first shown. */
const PRELOADED: readonly PanelKind[] = ["popup", "bar", "dialog"];
/** A page that has no line to us by then never will: its web or network process has failed. */
const PAGE_PATIENCE_MS = { loading: 15_000, lost: 500 };

interface Overlay {
  /** Restarts the shell, unless the page connects first. */
  watchdog?: NodeJS.Timeout;
  link?: PageLink | undefined;
  panel?: Panel | undefined;
  /** Where its window was last put, while it is on screen. */
  bounds?: Rectangle | undefined;
}

function scaled({ width, height }: Size, factor: number): Size {
  return { width: width * factor, height: height * factor };
}

/** Gives each kind of panel a window of its own. The page says how large, and we say where. */
export class DesktopStage implements Stage {
  readonly gestures = new Emitter<PanelGesture>();
  readonly #surfaces: Surfaces;
  readonly #server: UiServer;
  readonly #overlays = new Map<PanelKind, Overlay>();

  constructor(surfaces: Surfaces, server: UiServer) {
    this.#surfaces = surfaces;
    this.#server = server;
    server.connected.on(({ role, link }) => this.#connect(role as PanelKind, link));
    surfaces.events.on((event) => {
      if (event.type === "started") this.#loadAll();
      if (event.type === "failed") this.#dismiss("dialog", "palette");
      if (event.type === "dismissed") this.#dismiss(event.panel);
    });
  }

  get available(): boolean {
    return this.#surfaces.available;
  }

  show(panel: Panel): void {
    const overlay = this.#overlays.get(panel.kind) ?? this.#load(panel.kind);
    overlay.panel = panel;
    this.#draw(overlay);
  }

  async hide(kind: PanelKind): Promise<void> {
    const overlay = this.#overlays.get(kind);
    if (!overlay?.panel) return;
    overlay.panel = undefined;
    overlay.bounds = undefined;
    const hidden = this.#surfaces.hide(kind);
    overlay.link?.send("hide", kind);
    if (takesKeyboard(kind)) this.#arrangeNotices();
    await hidden;
  }

  #load(kind: PanelKind): Overlay {
    const overlay = this.#overlays.get(kind) ?? {};
    this.#overlays.set(kind, overlay);
    this.#surfaces.load(kind, `${this.#server.url("/overlay")}#${kind}`, takesKeyboard(kind));
    this.#expectPage(overlay, PAGE_PATIENCE_MS.loading);
    return overlay;
  }

  #expectPage(overlay: Overlay, patience: number): void {
    clearTimeout(overlay.watchdog);
    const restart = (): void => this.#surfaces.restart("Its pages did not load.");
    overlay.watchdog = setTimeout(restart, patience).unref();
  }

  #loadAll(): void {
    for (const overlay of this.#overlays.values()) overlay.link = undefined;
    for (const kind of new Set([...PRELOADED, ...this.#overlays.keys()])) this.#load(kind);
  }

  #dismiss(...kinds: PanelKind[]): void {
    for (const kind of kinds) {
      const isOpen = this.#overlays.get(kind)?.panel !== undefined;
      if (isOpen && (kind === "dialog" || kind === "palette")) {
        this.gestures.emit({ kind, gesture: { type: "dismiss" } });
      }
    }
  }

  #connect(kind: PanelKind, link: PageLink): void {
    const overlay = this.#overlays.get(kind);
    if (!overlay) return;
    clearTimeout(overlay.watchdog);
    overlay.link = link;
    overlay.bounds = undefined;
    link.closed.on(() => {
      if (overlay.link === link) this.#expectPage(overlay, PAGE_PATIENCE_MS.lost);
    });
    link.serve({
      gesture: (gesture) => this.gestures.emit(gesture),
      drawn: (size) => this.#place(overlay, size),
    });
    // What was on show when the shell died comes back.
    this.#draw(overlay);
  }

  #draw({ link, panel }: Overlay): void {
    const { screens, scale } = this.#surfaces.display;
    const screen = screenAt(screens, panel?.placement.anchor);
    if (panel) link?.send("show", { ...panel, room: screen && scaled(screen, 1 / scale) });
  }

  #place(overlay: Overlay, size: Size): void {
    if (!overlay.panel) return;
    const { kind, content, placement } = overlay.panel;
    const screen = screenAt(this.#surfaces.display.screens, placement.anchor);
    if (!screen) return;
    const bounds = place(scaled(size, this.#surfaces.display.scale), placement, screen);
    if (isDeepStrictEqual(overlay.bounds, bounds)) return;
    overlay.bounds = bounds;
    const isGlass = (kind === "popup" || kind === "palette") && content.style.material === "glass";
    if (kind !== "notices") this.#surfaces.show(kind, bounds, isGlass);
    if (kind === "notices" || takesKeyboard(kind)) this.#arrangeNotices();
  }

  /** Notices lie above every other window, so they wait while they would cover a dialog. */
  #arrangeNotices(): void {
    const notices = this.#overlays.get("notices")?.bounds;
    if (!notices) return;
    const coversDialog = [...this.#overlays].some(
      ([kind, { bounds }]) => takesKeyboard(kind) && bounds && overlap(bounds, notices),
    );
    if (coversDialog) void this.#surfaces.hide("notices");
    else this.#surfaces.show("notices", notices);
  }
}

/** Draws panels inside the library window's page, over its playground. */
export class TabStage implements Stage {
  readonly gestures = new Emitter<PanelGesture>();
  available = true;
  readonly #link: PageLink;

  constructor(link: PageLink) {
    this.#link = link;
    link.serve({ gesture: (gesture) => this.gestures.emit(gesture) });
    link.closed.on(() => {
      this.available = false;
      this.gestures.emit({ kind: "dialog", gesture: { type: "dismiss" } });
      this.gestures.emit({ kind: "palette", gesture: { type: "dismiss" } });
    });
  }

  show(panel: Panel): void {
    this.#link.send("show", panel);
  }

  async hide(kind: PanelKind): Promise<void> {
    this.#link.send("hide", kind);
  }
}
