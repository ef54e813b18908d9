import { TabextError } from "@tabext/sdk";
import { homedir } from "node:os";
import { isAbsolute, resolve } from "node:path";
import { Emitter } from "../base/emitter.ts";
import type { Presenter } from "../controller/presenter.ts";
import type { DesktopUi } from "../desktop/ui.ts";
import type { Dialogs, WindowPage } from "../extensions/dialogs.ts";
import type { IconStore } from "../panels/icons/icon-store.ts";
import { PaintedStage } from "../panels/painted-stage.ts";
import { PanelPresenter } from "../panels/panel-presenter.ts";
import { NO_DIALOGS, ShellDialogs, TabDialogs } from "./dialog-stages.ts";
import { NO_SURFACES, ShellSurfaces, TabSurfaces } from "./page-surfaces.ts";
import type { Appearance, Events } from "./protocol/link.ts";
import { routeOf } from "./protocol/window.ts";
import type { PageLink } from "./server/page-link.ts";
import type { UiServer } from "./server/server.ts";

/** One open copy of the library window, in the shell or in a browser. */
export interface Tab {
  link: PageLink;
  /** Draws inside the page. */
  presenter: Presenter;
  stage: PaintedStage;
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
  readonly stage: PaintedStage;
  readonly tabOpened = new Emitter<Tab>();
  readonly #parts: WindowParts;
  readonly #pages = new Set<PageLink>();
  readonly #inShell: ShellSurfaces | undefined;
  #tabs: Tab[] = [];
  #appearance: Appearance;

  constructor(parts: WindowParts) {
    const { server, ui, icons } = parts;
    this.#parts = parts;
    server.connected.on(({ role, link }) => this.#welcome(role, link));
    this.#inShell = ui && !ui.surfaces ? new ShellSurfaces(ui.pages, server) : undefined;
    this.stage = new PaintedStage(ui?.surfaces ?? this.#inShell ?? NO_SURFACES, icons);
    const dialogs = ui ? new ShellDialogs(ui.pages, server) : NO_DIALOGS;
    this.presenter = new PanelPresenter(this.stage, dialogs, {
      choosePath: (request) => this.#choosePath(request, this.presenter),
      openWindow: (page) => this.open(page),
      copy: (text) => parts.copy?.(text),
      standIn: () => this.#tabs.at(-1)?.presenter,
    });
  }

  /** Starts the desktop's windows. It may be tried again after a failure. */
  start(): void {
    this.#parts.ui?.start();
    this.#inShell?.preload();
    if (this.#inShell) this.presenter.expectForm();
  }

  /** Resolves once a dialog can be shown: without a shell, when a tab is open. */
  async untilVisible(): Promise<void> {
    if (this.presenter.canAsk || this.#tabs.length > 0) return;
    await new Promise((done) => {
      const stop = this.tabOpened.on(() => done(stop()));
    });
  }

  open(page: WindowPage, options = { focus: true }): void {
    const { ui, server } = this.#parts;
    if (ui?.pages.available)
      ui.library.open(`${server.url()}#${encodeURI(routeOf(page))}`, options);
    this.tellTabs("navigate", page);
  }

  tellTabs<Name extends keyof Events>(event: Name, data: Events[Name]): void {
    for (const { link } of this.#tabs) link.send(event, data);
  }

  setAppearance(appearance: Appearance): void {
    if (appearance === this.#appearance) return;
    this.#appearance = appearance;
    for (const link of this.#pages) link.send("look", { appearance });
    for (const { stage } of [this, ...this.#tabs]) stage.setAppearance(appearance);
  }

  #welcome(role: string, link: PageLink): void {
    if (role === "command") return;
    this.#pages.add(link);
    link.closed.on(() => {
      this.#pages.delete(link);
      this.#tabs = this.#tabs.filter((tab) => tab.link !== link);
    });
    link.serve({ icon: ({ name, offline }) => this.#parts.icons.find(name, offline) });
    link.send("look", { appearance: this.#appearance });
    if (role !== "window") return;

    const stage = new PaintedStage(new TabSurfaces(link), this.#parts.icons);
    stage.setAppearance(this.#appearance);
    void stage.prepare();
    const presenter: Presenter = new PanelPresenter(stage, new TabDialogs(link), {
      choosePath: (request) => this.#choosePath(request, presenter),
      openWindow: (page) => link.send("navigate", page),
      copy: this.#parts.copy ?? ((text) => link.send("playground", { type: "copy", text })),
    });
    this.#tabs.push({ link, presenter, stage });
    this.tabOpened.emit({ link, presenter, stage });
  }

  /** A browser tells no paths, so without a shell the user types one. */
  async #choosePath(
    request: Parameters<Dialogs["choosePath"]>[0],
    dialogs: Dialogs,
  ): Promise<string | undefined> {
    const { ui } = this.#parts;
    if (ui?.pages.available) return ui.choosePath(request);
    const fields = [{ id: "path", label: `The ${request.type}'s full path` }];
    const answer = await dialogs.prompt({ title: request.title, from: "Tabext", fields });
    const path = answer?.["path"]?.trim().replace(/^~(?=\/|$)/, homedir());
    if (!path) return undefined;
    if (isAbsolute(path)) return resolve(path);
    throw new TabextError("invalid", `"${path}" is not a full path. Start it with / or ~/.`);
  }
}
