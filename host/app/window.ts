import { messageOf } from "@tabext/sdk";
import { join } from "node:path";
import { warn } from "../cli/output.ts";
import type { Desktop } from "../desktop/desktop.ts";
import { PlaygroundDesktop } from "../desktop/playground/playground-desktop.ts";
import type { Presenter } from "../extensions/dialogs.ts";
import type { Surface } from "../extensions/frontend.ts";
import type { WindowContext } from "../window/calls/context.ts";
import { extensionCalls } from "../window/calls/extensions.ts";
import { fileCalls, install } from "../window/calls/files.ts";
import { settingCalls } from "../window/calls/settings.ts";
import { Onboarding } from "../window/onboarding.ts";
import { OpenPages, type Tab } from "../window/open-pages.ts";
import { IconStore } from "../window/server/icon-store.ts";
import { UiServer } from "../window/server/server.ts";
import type { Status } from "../window/status.ts";
import type { Host } from "./host.ts";
import { runShell } from "./run-shell.ts";

const ICONIFY_API = "https://api.iconify.design";
/** One save is several changes. */
const SETTLE_MS = 30;

export interface WindowOptions {
  host: Host;
  port: number;
  status: Status;
  /** Runs a controller on a desktop. */
  attach(
    desktop: Desktop,
    presenter: Presenter,
  ): Promise<{ surface: Surface; stop(): Promise<void> }>;
}

export interface OpenWindows {
  url: string;
  port: number;
  /** The real desktop's. */
  presenter: Presenter;
  close(): Promise<void>;
}

/** Gives a tab its playground, and answers its calls. */
function serveTab(
  { link, presenter }: Tab,
  options: WindowOptions,
  shared: Omit<WindowContext, "surface" | "open">,
): void {
  const { desktop, outage } = options.status;
  const neighbour = outage === undefined ? desktop : undefined;
  const playground = new PlaygroundDesktop(
    (command) => link.send("playground", command),
    neighbour,
  );
  const attached = options.attach(playground, presenter);
  const context = {
    ...shared,
    surface: attached.then(({ surface }) => surface),
    open: (url: string) => playground.open(url),
  };
  link.serve({
    playground: (report) => playground.receive(report),
    ...settingCalls(context),
    ...extensionCalls(context),
    ...fileCalls(context),
  });
  link.closed.on(() => void attached.then(({ stop }) => stop()));
}

function passOnChanges(
  { host, status }: WindowOptions,
  windows: OpenPages,
  onboarding: Onboarding,
): void {
  const followAppearance = (): void =>
    windows.setAppearance(host.configuration.settings.appearance);
  host.configuration.changed.on(followAppearance);
  followAppearance();
  host.views.posted.on((message) => windows.tellTabs("viewMessage", message));

  let timer: NodeJS.Timeout | undefined;
  for (const { changed } of [
    host.configuration,
    host.registry,
    host.problems,
    host.usage,
    status,
    onboarding,
  ]) {
    changed.on(() => {
      clearTimeout(timer);
      timer = setTimeout(() => windows.tellTabs("changed", null), SETTLE_MS).unref();
    });
  }
}

/** Serves the library window, and gives the real desktop its popup, bar and dialogs. */
export async function openWindows(options: WindowOptions): Promise<OpenWindows> {
  const { host, status } = options;
  const server = new UiServer();
  await server.listen(options.port);
  const ui = status.desktop?.ui;
  const icons = new IconStore(
    join(host.home, "cache", "icons"),
    process.env["TABEXT_ICON_API"] ?? ICONIFY_API,
    host.http,
  );
  const windows = new OpenPages({
    server,
    ui,
    icons,
    copy:
      status.desktop &&
      ((text) =>
        void status.desktop?.writeClipboard({ text }).catch((error) => warn(messageOf(error)))),
  });
  const onboarding = new Onboarding(host.home, status);
  windows.tabOpened.on((tab) => serveTab(tab, options, { host, status, server, onboarding }));
  passOnChanges(options, windows, onboarding);
  if (ui) runShell(ui, windows, { host, status, onboarding });

  async function takeOver(paths: readonly string[]): Promise<void> {
    if (paths.length === 0) return windows.open({ page: "home" });
    await windows.untilVisible();
    for (const path of paths) await install(host, path, host.platform.surface.dialogs);
  }
  server.connected.on(({ role, link }) => {
    if (role === "command") link.serve({ handOver: ({ paths }) => void takeOver(paths) });
  });

  return {
    url: server.url(),
    port: server.port,
    presenter: windows.presenter,
    async close() {
      await Promise.all([ui?.stop(), server.close()]);
    },
  };
}
