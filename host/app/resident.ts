import { messageOf } from "@tabext/sdk";
import { keepYoungHeapSmall } from "../base/young-heap.ts";
import { popupStyle } from "../config/settings.ts";
import { HotkeyTable } from "../contributions/hotkeys.ts";
import { watchClashes } from "../contributions/sources/clash-watch.ts";
import { Controller } from "../controller/controller.ts";
import type { Presenter } from "../controller/presenter.ts";
import { createDesktop, describeNoDesktop } from "../desktop/current.ts";
import type { Desktop, SystemDesktop } from "../desktop/desktop.ts";
import { activate, keepAwake } from "../extensions/activation.ts";
import type { OwnedProblem } from "../extensions/problems.ts";
import { describeProblem } from "../packages/package-error.ts";
import { runningPorts } from "../tasks/running-host.ts";
import { UiServer } from "../window/server/server.ts";
import { Status } from "../window/status.ts";
import { type Host, type HostOptions, openHost } from "./host.ts";
import { serveWindow } from "./window.ts";

export interface ResidentOptions extends HostOptions {
  port: number;
  /** Leaves the real desktop to a host that is running already. */
  playgroundOnly?: boolean | undefined;
  warn(text: string): void;
}

export interface Resident {
  host: Host;
  status: Status;
  url: string;
  /** Resolves once the extensions that are worth waiting for have loaded. */
  ready: Promise<void>;
  close(): Promise<void>;
}

function announce(presenter: Presenter, problems: readonly OwnedProblem[]): void {
  const first = problems.find(({ severity }) => severity === "error") ?? problems[0];
  if (first === undefined) return;
  const others = problems.length > 1 ? ` (and ${problems.length - 1} more)` : "";
  presenter.notify({
    severity: first.severity,
    title: first.from,
    message: describeProblem(first) + others,
  });
}

/** What can wait until keys are served and the extensions are awake. */
function settleIn(host: Host, presenter: Presenter): void {
  const errors = host.problems.all().filter(({ severity }) => severity === "error");
  announce(presenter, errors);
  host.problems.appeared.on((problems) => announce(presenter, problems));
  watchClashes(host);
  void activate(host.registry.extensions, "ready");
  keepYoungHeapSmall();
}

/** Runs a host until it is closed. It resolves once keys are being served. */
export async function startResident(options: ResidentOptions): Promise<Resident> {
  const { playgroundOnly, warn } = options;
  const server = new UiServer();
  let frontend = options.frontend();
  const [host, desktop]: [Host, SystemDesktop | undefined] = await Promise.all([
    openHost({
      ...options,
      resident: true,
      warm: true,
      frontend: () => frontend,
      ownPorts: async (): Promise<number[]> => [server.port, ...(await runningPorts(host.home))],
    }),
    playgroundOnly ? undefined : createDesktop(),
  ]);
  const status = new Status(desktop, !host.configuration.user.exists);
  const hotkeys = new HotkeyTable(host.registry, host.configuration, host.problems);
  const awake = keepAwake(host.registry, (extension) => host.catalog.loadSteady(extension));

  function onOutage(reason: string | undefined): void {
    const message = reason ?? "Keys are being served again.";
    status.outage = reason;
    warn(message);
    presenter.notify({ severity: reason ? "warning" : "success", title: "Tabext", message });
  }

  async function attach(to: Desktop, showing: Presenter): Promise<Controller> {
    const controller = new Controller({ ...host, hotkeys, pause: status }, to, showing);
    if (to === desktop) controller.outage.on(onOutage);
    await controller.start();
    return controller;
  }

  /** Where this fails, the playground still works. */
  async function serveDesktop(): Promise<Controller | undefined> {
    try {
      if (desktop === undefined) throw new Error(describeNoDesktop());
      return await attach(desktop, presenter);
    } catch (error) {
      status.outage = messageOf(error);
      warn(status.outage);
      return undefined;
    }
  }

  await server.listen(options.port).catch(async (error: unknown) => {
    await host.close();
    throw error;
  });
  const parts = { host, status, server, hotkeys, warn, attach };
  const { presenter, stage } = serveWindow({ ...parts, ready: () => ready });
  const controller = playgroundOnly ? undefined : await serveDesktop();
  const ready: Promise<void> = awake.then(() => {
    // Until now, what extensions have to say went to whoever started us.
    frontend = controller?.frontend ?? { ...frontend, dialogs: presenter };
    settleIn(host, presenter);
    if (controller) setImmediate(() => void rehearse());
  });

  async function rehearse(): Promise<void> {
    const style = popupStyle(host.configuration.settings);
    await stage.rehearse(style).catch((error: unknown) => warn(messageOf(error)));
  }

  async function close(): Promise<void> {
    await controller?.stop();
    await Promise.all([desktop?.ui.stop(), server.close(), host.close()]);
  }
  return { host, status, url: server.url(), ready, close };
}

/** Resolves when the user ends the host: with a signal, or from its window. */
export function untilQuit(status: Status): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => resolve());
    status.quitRequested.on(resolve);
  });
}
