import { messageOf } from "@tabext/sdk";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { type CommandHostOptions, openHost } from "../cli/host.ts";
import { warn } from "../cli/output.ts";
import { watchClashes } from "../contributions/sources/clash-watch.ts";
import { Controller } from "../controller/controller.ts";
import { createDesktop, describeNoDesktop } from "../desktop/current.ts";
import type { Desktop, SystemDesktop } from "../desktop/desktop.ts";
import type { Presenter } from "../extensions/dialogs.ts";
import type { Surface } from "../extensions/frontend.ts";
import type { OwnedProblem } from "../extensions/problems.ts";
import { describeProblem } from "../packages/package-error.ts";
import { runningPorts } from "../tasks/running-host.ts";
import { Status } from "../window/status.ts";
import { createBarLayers } from "./bar-layer.ts";
import type { Host } from "./host.ts";
import { openWindows } from "./window.ts";

/** How long a start waits for other people's extensions, once the official ones are ready. */
const STRAGGLERS_MS = 1000;

/** A controller at work on one desktop. */
export interface Attachment {
  surface: Surface;
  stop(): Promise<void>;
}

export interface ResidentOptions extends CommandHostOptions {
  /** Leaves the real desktop to a host that is running already. */
  playgroundOnly?: boolean | undefined;
}

export interface Resident {
  host: Host;
  status: Status;
  url: string;
  close(): Promise<void>;
}

async function attach(
  host: Host,
  status: Status,
  desktop: Desktop,
  presenter: Presenter,
): Promise<Attachment> {
  const controller = new Controller({
    host,
    desktop,
    presenter,
    isPaused: () => status.paused,
    createLayers: createBarLayers,
    onOutage(reason) {
      if (desktop !== status.desktop) return;
      const message = reason ?? "Keys are being served again.";
      status.outage = reason;
      warn(message);
      presenter.notify({ severity: reason ? "warning" : "success", title: "Tabext", message });
    },
  });
  const unsubscribe = status.changed.on(() => controller.refresh());
  await controller.start();
  return {
    surface: controller.surface,
    async stop() {
      unsubscribe();
      await controller.stop();
    },
  };
}

async function wakeExtensions(host: Host): Promise<void> {
  const waking = host.registry.extensions.map((extension) => ({
    isAwaited: extension.package.manifest.awaited,
    done: host.keepAwake(extension),
  }));
  await Promise.all(waking.filter(({ isAwaited }) => isAwaited).map(({ done }) => done));
  await Promise.race([
    Promise.all(waking.map(({ done }) => done)),
    sleep(STRAGGLERS_MS, undefined, { ref: false }),
  ]);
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

/** Serves the real desktop. Where that fails, the playground still works. */
async function serveDesktop(
  host: Host,
  status: Status,
  presenter: Presenter,
): Promise<Attachment | undefined> {
  const { desktop } = status;
  try {
    if (desktop === undefined) throw new Error(describeNoDesktop());
    return await attach(host, status, desktop, presenter);
  } catch (error) {
    status.outage = messageOf(error);
    warn(status.outage);
    return undefined;
  }
}

/** Runs a host until it is closed. It resolves once keys are being served. */
export async function startResident(
  port: number,
  { playgroundOnly, ...options }: ResidentOptions = {},
): Promise<Resident> {
  const ports: number[] = [];
  const ownPorts = async (): Promise<number[]> => [...ports, ...(await runningPorts(host.home))];
  const [host, desktop]: [Host, SystemDesktop | undefined] = await Promise.all([
    openHost({ ...options, resident: true, warm: true, ownPorts }),
    playgroundOnly ? undefined : createDesktop(),
  ]);
  const status = new Status(desktop, !host.configuration.user.exists);
  const awake = wakeExtensions(host);

  const windows = await openWindows({
    host,
    port,
    status,
    attach: (other, presenter) => attach(host, status, other, presenter),
  }).catch(async (error: unknown) => {
    await host.close();
    throw error;
  });
  ports.push(windows.port);
  const [attachment] = await Promise.all([
    playgroundOnly ? undefined : serveDesktop(host, status, windows.presenter),
    awake,
  ]);

  host.platform.surface = attachment?.surface ?? {
    ...host.platform.surface,
    dialogs: windows.presenter,
  };
  announce(
    windows.presenter,
    host.problems.all().filter(({ severity }) => severity === "error"),
  );
  host.problems.appeared.on((problems) => announce(windows.presenter, problems));
  watchClashes(host);
  host.warmMacros();
  // V8 would give steady typing 30 MB for its garbage, and take that back only after a long rest.
  setFlagsFromString("--semi-space-growth-factor=1");

  return {
    host,
    status,
    url: windows.url,
    async close() {
      await attachment?.stop();
      await Promise.all([windows.close(), host.close()]);
    },
  };
}

/** Resolves when the user ends the host: with a signal, or from its window. */
export function untilQuit(status: Status): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => resolve());
    status.quitRequested.on(resolve);
  });
}
