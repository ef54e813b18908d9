import { isDeepStrictEqual } from "node:util";
import { Emitter } from "../base/emitter.ts";
import { screenAt } from "../desktop/screens.ts";
import type { PageWindows } from "../desktop/ui.ts";
import type { Rectangle } from "../engine/input.ts";
import type { NumberedDialog, NumberedGesture } from "../panels/contents.ts";
import type { DialogStage } from "../panels/dialog-queue.ts";
import { place, scaled, type Size } from "../panels/placement.ts";
import { PageWindow } from "./page-window.ts";
import type { PageLink } from "./server/page-link.ts";
import type { UiServer } from "./server/server.ts";

/** Gives dialogs a window of their own. The page says how large, and we say where. */
export class ShellDialogs implements DialogStage {
  readonly gestures = new Emitter<NumberedGesture>();
  readonly placed = new Emitter<Rectangle | undefined>();
  readonly #pages: PageWindows;
  readonly #window: PageWindow;
  #onShow: { dialog: NumberedDialog; anchor: Rectangle | undefined } | undefined;
  #bounds: Rectangle | undefined;

  constructor(pages: PageWindows, server: UiServer) {
    this.#pages = pages;
    this.#window = new PageWindow("dialog", pages, server, () => this.#onShow !== undefined);
    this.#window.connected.on((link) => {
      link.serve({
        gesture: (gesture) => this.gestures.emit(gesture),
        drawn: (size) => this.#place(size),
      });
      // What was on show when the shell died comes back.
      this.#bounds = undefined;
      this.#draw();
    });
    this.#window.closedByUser.on(() => this.gestures.emit({ type: "dismiss" }));
    pages.events.on((event) => {
      const isDismissed = event.type === "dismissed" && event.panel === "dialog";
      if (isDismissed || event.type === "failed") this.gestures.emit({ type: "dismiss" });
    });
  }

  get available(): boolean {
    return this.#pages.available;
  }

  get hasFailed(): boolean {
    return !this.available;
  }

  warmUp(): void {
    if (!this.#pages.areInBrowser) this.#window.load();
  }

  show(dialog: NumberedDialog, anchor: Rectangle | undefined): void {
    this.#onShow = { dialog, anchor };
    this.#window.load();
    this.#draw();
  }

  async hide(): Promise<void> {
    this.#onShow = this.#bounds = undefined;
    const hidden = this.#pages.hide("dialog");
    this.#window.link?.send("hide", "dialog");
    this.placed.emit(undefined);
    await hidden;
  }

  #draw(): void {
    if (!this.#onShow) return;
    const found = screenAt(this.#pages.display, this.#onShow.anchor);
    this.#window.link?.send("dialog", {
      ...this.#onShow,
      room: found && scaled(found.screen, 1 / found.scale),
    });
  }

  #place({ width, height }: Size): void {
    const anchor = this.#onShow?.anchor;
    const found = screenAt(this.#pages.display, anchor);
    if (!this.#onShow || !found) return;
    const { screen, scale } = found;
    const size = { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
    const bounds = place(size, { position: "auto", anchor }, screen);
    if (isDeepStrictEqual(this.#bounds, bounds)) return;
    this.#bounds = bounds;
    this.#pages.show("dialog", bounds);
    this.placed.emit(bounds);
  }
}

/** Shows dialogs inside the library window's page, over its playground. */
export class TabDialogs implements DialogStage {
  readonly gestures = new Emitter<NumberedGesture>();
  available = true;
  readonly #link: PageLink;

  constructor(link: PageLink) {
    this.#link = link;
    link.serve({ gesture: (gesture) => this.gestures.emit(gesture) });
    link.closed.on(() => {
      this.available = false;
      this.gestures.emit({ type: "dismiss" });
    });
  }

  show(dialog: NumberedDialog, anchor: Rectangle | undefined): void {
    this.#link.send("dialog", { dialog, anchor });
  }

  async hide(): Promise<void> {
    this.#link.send("hide", "dialog");
  }
}

/** For a machine on which we can have no windows. */
export const NO_DIALOGS: DialogStage = {
  available: false,
  gestures: new Emitter(),
  show: () => undefined,
  hide: async () => undefined,
};
