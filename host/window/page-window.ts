import { Emitter } from "../base/emitter.ts";
import type { PageWindows, PanelKind } from "../desktop/ui.ts";
import type { PageLink } from "./server/page-link.ts";
import type { UiServer } from "./server/server.ts";

/** A page that has no line to us by then never will: its web or network process has failed. */
const PAGE_PATIENCE_MS = { loading: 15_000, lost: 500 };

/** The page in one of the shell's frameless windows, and the line to it. */
export class PageWindow {
  /** Nothing until the page has loaded, and after the shell has ended. */
  link: PageLink | undefined;
  readonly connected = new Emitter<PageLink>();
  readonly closedByUser = new Emitter();
  readonly #kind: PanelKind;
  readonly #pages: PageWindows;
  readonly #server: UiServer;
  /** Restarts the shell, unless the page connects first. */
  #watchdog: NodeJS.Timeout | undefined;

  /** `isWanted` says whether a shell that has ended must come back for it. */
  constructor(kind: PanelKind, pages: PageWindows, server: UiServer, isWanted: () => boolean) {
    this.#kind = kind;
    this.#pages = pages;
    this.#server = server;
    server.connected.on(({ role, link }) => role === kind && this.#connect(link));
    pages.events.on(({ type }) => {
      if (type === "dismissed") return;
      this.link = undefined;
      this.#stopWatching();
      if (isWanted()) this.load();
    });
  }

  load(): void {
    if (!this.#pages.available) return;
    this.#pages.load(this.#kind, `${this.#server.url("/overlay")}#${this.#kind}`);
    if (!this.link) this.#expectPage(PAGE_PATIENCE_MS.loading);
  }

  #expectPage(patience: number): void {
    const restart = (): void => this.#pages.restart("Its pages did not load.");
    this.#watchdog ??= setTimeout(restart, patience).unref();
  }

  #stopWatching(): void {
    clearTimeout(this.#watchdog);
    this.#watchdog = undefined;
  }

  #connect(link: PageLink): void {
    this.#stopWatching();
    this.link = link;
    link.closed.on(() => {
      if (this.link !== link) return;
      this.link = undefined;
      if (this.#pages.areInBrowser) this.closedByUser.emit();
      else this.#expectPage(PAGE_PATIENCE_MS.lost);
    });
    this.connected.emit(link);
  }
}
