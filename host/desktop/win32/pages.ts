import { messageOf } from "@tabext/sdk";
import { setTimeout as sleep } from "node:timers/promises";
import { Emitter } from "../../base/emitter.ts";
import type { Rectangle } from "../../engine/input.ts";
import { IN_BROWSER, LIBRARY_TITLE, PANEL_TITLE } from "../own-windows.ts";
import { screenAt } from "../screens.ts";
import type { LibraryWindow, PageWindowEvent, PageWindows, Screens } from "../ui.ts";
import type { Browser } from "./browser.ts";
import type { FocusTracker } from "./focus.ts";
import type { Helper } from "./helper-thread.ts";

/** In a page's units. A form's is only its first: the page says what it needs. */
const SIZE = { library: { width: 1120, height: 740 }, form: { width: 560, height: 320 } };
/** What an app window has around its page. */
const FRAME = { width: 16, height: 40 };
/** A browser gives its window the page's title a moment after the page has it. */
const TITLE = { patienceMs: 3000, checkMs: 20 };

export interface PageParts {
  browser: Browser;
  focus: FocusTracker;
  /** Nothing during an outage. */
  hook(): Helper<"keys"> | undefined;
  display(): Screens | undefined;
}

/** The library window and the one for forms. A browser has them, and each lasts only while on show. */
export class BrowserPages implements PageWindows, LibraryWindow {
  available = false;
  readonly areInBrowser = true;
  readonly events = new Emitter<PageWindowEvent>();
  /** A browser's page gets dropped files itself. */
  readonly dropped = new Emitter<readonly string[]>();
  readonly #parts: PageParts;
  #bounds: Rectangle | undefined;

  constructor(parts: PageParts) {
    this.#parts = parts;
  }

  get display(): Screens {
    return this.#parts.display() ?? { screens: [], scale: 1 };
  }

  open(url: string): void {
    void this.#openLibrary(url).catch((error: unknown) => this.#fail(messageOf(error)));
  }

  load(_panel: unknown, url: string): void {
    const { browser, focus } = this.#parts;
    if (focus.expectsForm) return;
    focus.expectsForm = true;
    const address = new URL(url);
    address.searchParams.set(IN_BROWSER, "");
    browser.open(address.href, SIZE.form).catch((error: unknown) => this.#fail(messageOf(error)));
  }

  show(_panel: unknown, inner: Rectangle): void {
    const { screen, scale = 1 } = screenAt(this.display, inner) ?? {};
    const width = Math.round(inner.width + FRAME.width * scale);
    const height = Math.round(inner.height + FRAME.height * scale);
    const lowest = screen ? Math.max(screen.y, screen.y + screen.height - height) : inner.y;
    this.#bounds = { x: inner.x, y: Math.min(inner.y, lowest), width, height };
    if (this.#parts.browser.hasAppWindows) void this.#placeForm(this.#bounds);
  }

  /** The page closes itself. An app window is asked to as well, in case its page has hung. */
  async hide(): Promise<void> {
    const { focus, hook } = this.#parts;
    if (!focus.expectsForm) return;
    this.#bounds = undefined;
    hook()?.tell("closeWindow", PANEL_TITLE);
    await focus.leavesForm();
    this.events.emit({ type: "ended" });
  }

  restart(reason: string): void {
    this.#fail(reason);
  }

  async #openLibrary(url: string): Promise<void> {
    const { browser, hook } = this.#parts;
    const isRaised = await hook()?.call("raiseWindow", { title: LIBRARY_TITLE });
    if (isRaised) return;
    await hook()?.call("yieldFront");
    await browser.open(url, SIZE.library);
  }

  async #placeForm(bounds: Rectangle): Promise<void> {
    const deadline = performance.now() + TITLE.patienceMs;
    while (this.#bounds === bounds && performance.now() < deadline) {
      const raising = this.#parts.hook()?.call("raiseWindow", { title: PANEL_TITLE, bounds });
      if (await raising?.catch(() => false)) return;
      await sleep(TITLE.checkMs);
    }
  }

  /** Whoever is waiting for a window hears why there is none. The next one is tried afresh. */
  #fail(reason: string): void {
    const wasAvailable = this.available;
    this.available = false;
    this.events.emit({ type: "failed", reason });
    setImmediate(() => (this.available ||= wasAvailable));
  }
}
