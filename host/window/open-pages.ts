import { TabextError } from "@tabext/sdk";
import { homedir } from "node:os";
import { isAbsolute, resolve } from "node:path";
import { Emitter } from "../base/emitter.ts";
import type { Presenter } from "../controller/presenter.ts";
import type { DesktopUi } from "../desktop/ui.ts";
import type { Dialogs, WindowPage } from "../extensions/dialogs.ts";
import { PanelPresenter } from "../panels/panel-presenter.ts";
import { NO_STAGE } from "../panels/stage.ts";
import type { Events, Look } from "./protocol/link.ts";
import { routeOf } from "./protocol/window.ts";
import type { IconStore } from "./server/icon-store.ts";
import type { PageLink } from "./server/page-link.ts";
import type { UiServer } from "./server/server.ts";
import { DesktopStage, TabStage } from "./stages.ts";

/** One open copy of the library window, in the shell or in a browser. */
export interface Tab {
  link: PageLink;
  /** Draws inside the page. */
  presenter: Presenter;
}

export interface WindowParts {
  server: UiServer;
  ui: DesktopUi | undefined;
  icons: IconStore;
  /** Puts text on the real desktop's clipboard. Without it, a tab does. */
  copy: ((text: string) => void) | undefined;
}

/** All our pages that are open, and the presenter of the real desktop. */
export class OpenPages {
  readonly presenter: Presenter;
  readonly tabOpened = new Emitter<Tab>();
  readonly #parts: WindowParts;
  /** Each page, and whether it is drawn by the shell in a window of its own. */
  readonly #pages = new Map<PageLink, { isOverlay: boolean }>();
  #tabs: Tab[] = [];
  #appearance: Look["appearance"];

  constructor(parts: WindowParts) {
    const { server, ui } = parts;
    this.#parts = parts;
    server.connected.on(({ role, link }) => this.#welcome(role, link));
    this.presenter = new PanelPresenter(ui ? new DesktopStage(ui.surfaces, server) : NO_STAGE, {
      choosePath: (request) => this.#choosePath(request, this.presenter),
      openWindow: (page) => this.open(page),
      copy: (text) => parts.copy?.(text),
      standIn: () => this.#tabs.at(-1)?.presenter,
    });
  }

  /** Resolves once a dialog can be shown: without a shell, when a tab is open. */
  async untilVisible(): Promise<void> {
    if (this.presenter.available || this.#tabs.length > 0) return;
    await new Promise((done) => {
      const stop = this.tabOpened.on(() => done(stop()));
    });
  }

  open(page: WindowPage, options = { focus: true }): void {
    const { ui, server } = this.#parts;
    if (ui?.available) ui.library.open(`${server.url()}#${encodeURI(routeOf(page))}`, options);
    this.tellTabs("navigate", page);
  }

  tellTabs<Name extends keyof Events>(event: Name, data: Events[Name]): void {
    for (const { link } of this.#tabs) link.send(event, data);
  }

  setAppearance(appearance: Look["appearance"]): void {
    if (appearance === this.#appearance) return;
    this.#appearance = appearance;
    for (const link of this.#pages.keys()) this.#sendLook(link);
  }

  #sendLook(link: PageLink): void {
    const isInPage = !this.#pages.get(link)?.isOverlay;
    const translucent = isInPage || (this.#parts.ui?.surfaces.display.translucent ?? false);
    link.send("look", { appearance: this.#appearance, translucent });
  }

  #welcome(role: string, link: PageLink): void {
    if (role === "command") return;
    this.#pages.set(link, { isOverlay: role !== "window" });
    link.closed.on(() => {
      this.#pages.delete(link);
      this.#tabs = this.#tabs.filter((tab) => tab.link !== link);
    });
    link.serve({ icon: ({ name, offline }) => this.#parts.icons.find(name, offline) });
    this.#sendLook(link);
    if (role !== "window") return;

    const presenter: Presenter = new PanelPresenter(new TabStage(link), {
      choosePath: (request) => this.#choosePath(request, presenter),
      openWindow: (page) => link.send("navigate", page),
      copy: this.#parts.copy ?? ((text) => link.send("playground", { type: "copy", text })),
    });
    this.#tabs.push({ link, presenter });
    this.tabOpened.emit({ link, presenter });
  }

  /** A browser tells no paths, so without a shell the user types one. */
  async #choosePath(
    request: Parameters<Dialogs["choosePath"]>[0],
    dialogs: Dialogs,
  ): Promise<string | undefined> {
    const { ui } = this.#parts;
    if (ui?.available) return ui.choosePath(request);
    const fields = [{ id: "path", label: `The ${request.type}'s full path` }];
    const answer = await dialogs.prompt({ title: request.title, from: "Tabext", fields });
    const path = answer?.["path"]?.trim().replace(/^~(?=\/|$)/, homedir());
    if (!path) return undefined;
    if (isAbsolute(path)) return resolve(path);
    throw new TabextError("invalid", `"${path}" is not a full path. Start it with / or ~/.`);
  }
}
