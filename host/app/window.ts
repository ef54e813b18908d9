import { messageOf } from "@tabext/sdk";
import { join } from "node:path";
import type { HotkeyTable } from "../contributions/hotkeys.ts";
import type { Controller } from "../controller/controller.ts";
import type { Presenter } from "../controller/presenter.ts";
import type { Desktop } from "../desktop/desktop.ts";
import { PlaygroundDesktop } from "../desktop/playground/playground-desktop.ts";
import type { DesktopUi } from "../desktop/ui.ts";
import { IconStore } from "../panels/icons/icon-store.ts";
import { offerPackage, openPaths } from "../tasks/open-files.ts";
import { extensionCalls } from "../window/calls/extensions.ts";
import { fileCalls } from "../window/calls/files.ts";
import { settingCalls } from "../window/calls/settings.ts";
import { Onboarding } from "../window/onboarding.ts";
import { OpenPages, type Tab } from "../window/open-pages.ts";
import type { UiServer } from "../window/server/server.ts";
import type { Status } from "../window/status.ts";
import type { Host } from "./host.ts";

const ICONIFY_API = "https://api.iconify.design";
/** One save is several changes. */
const SETTLE_MS = 30;
const NO_WINDOWS = 'The window and forms cannot be shown. "tabext doctor" says what to install.';
const NO_PAINTER = "The popup and the bar cannot be painted.";

export interface WindowOptions {
  host: Host;
  status: Status;
  server: UiServer;
  hotkeys: HotkeyTable;
  warn(text: string): void;
  /** Resolves once the host asks in windows, and no longer at the terminal. */
  ready(): Promise<void>;
  /** Runs a controller on a desktop. */
  attach(desktop: Desktop, presenter: Presenter): Promise<Pick<Controller, "frontend" | "stop">>;
}

interface Wiring extends WindowOptions {
  pages: OpenPages;
  onboarding: Onboarding;
}

/** Gives a tab its playground, and answers its calls. */
function serveTab({ link, presenter }: Tab, wiring: Wiring): void {
  const { host, status, server, hotkeys, onboarding } = wiring;
  const neighbour = status.outage === undefined ? status.desktop : undefined;
  const playground = new PlaygroundDesktop(
    (command) => link.send("playground", command),
    neighbour,
  );
  const attached = wiring.attach(playground, presenter);
  const frontend = attached.then((controller) => controller.frontend);
  const parts = { ...host, status, server, hotkeys, onboarding };
  link.serve({
    playground: (report) => playground.receive(report),
    ...settingCalls(parts),
    ...extensionCalls(parts, frontend, (url) => playground.open(url)),
    ...fileCalls(parts, frontend),
  });
  link.closed.on(() => void attached.then((controller) => controller.stop()));
}

function passOnChanges({ host, status, pages, onboarding }: Wiring): void {
  const { configuration, registry, problems, usage, views } = host;
  const followAppearance = (): void => pages.setAppearance(configuration.settings.appearance);
  configuration.changed.on(followAppearance);
  followAppearance();
  views.posted.on((message) => pages.tellTabs("viewMessage", message));

  let timer: NodeJS.Timeout | undefined;
  for (const { changed } of [configuration, registry, problems, usage, status, onboarding]) {
    changed.on(() => {
      clearTimeout(timer);
      timer = setTimeout(() => pages.tellTabs("changed", null), SETTLE_MS).unref();
    });
  }
}

/** Starts the desktop's windows, keeps its tray icon current, and acts on what the user does there. */
function startUi(ui: DesktopUi, { host, status, pages, onboarding, warn }: Wiring): void {
  const drawTray = (): void =>
    ui.tray.show({ paused: status.paused, needsSetup: onboarding.needsSetup });
  status.changed.on(drawTray);
  onboarding.changed.on(drawTray);
  drawTray();
  ui.tray.chosen.on((action) => {
    if (action === "open") pages.open({ page: "home" });
    if (action === "setup") pages.open({ page: "welcome" });
    if (action === "pause") status.paused = !status.paused;
    if (action === "quit") status.quit();
  });
  ui.pages.events.on((event) => {
    if (event.type === "failed") warn(`warning: ${NO_WINDOWS} ${event.reason}`);
  });
  pages.stage.failed.on((reason) => warn(`warning: ${NO_PAINTER} ${reason}`));
  ui.library.dropped.on((paths) => {
    openPaths(host, paths, host.frontend()).catch((error) =>
      pages.presenter.notify({ severity: "error", title: "Tabext", message: messageOf(error) }),
    );
  });
  onboarding.windowsPossible.on(() => pages.start());
  pages.start();
  // Whoever started us may be typing elsewhere by the time that it appears.
  if (status.isFirstRun && process.stdout.isTTY) pages.open({ page: "welcome" }, { focus: false });
}

/** Serves the library window. Gives what shows the real desktop's popup, bar and dialogs. */
export function serveWindow(options: WindowOptions): Pick<OpenPages, "presenter" | "stage"> {
  const { host, status, server, warn } = options;
  const { desktop } = status;
  const iconApi = process.env["TABEXT_ICON_API"] ?? ICONIFY_API;
  const pages = new OpenPages({
    server,
    ui: desktop?.ui,
    icons: new IconStore(join(host.home, "cache", "icons"), iconApi, host.http),
    copy:
      desktop &&
      ((text) => void desktop.writeClipboard({ text }).catch((error) => warn(messageOf(error)))),
  });
  const wiring = { ...options, pages, onboarding: new Onboarding(host.home, status) };
  pages.tabOpened.on((tab) => serveTab(tab, wiring));
  passOnChanges(wiring);
  if (desktop) startUi(desktop.ui, wiring);

  async function takeOver(paths: readonly string[]): Promise<void> {
    if (paths.length === 0) return pages.open({ page: "home" });
    await Promise.all([options.ready(), pages.untilVisible()]);
    for (const path of paths) await offerPackage(host, { path }, host.frontend().dialogs);
  }
  server.connected.on(({ role, link }) => {
    if (role === "command") link.serve({ handOver: ({ paths }) => void takeOver(paths) });
  });
  return pages;
}
