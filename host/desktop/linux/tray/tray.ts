import { isDeepStrictEqual } from "node:util";
import { Emitter } from "../../../base/emitter.ts";
import { within } from "../../../base/time-limits.ts";
import { findProgram } from "../../../os/programs.ts";
import type { Capability } from "../../desktop.ts";
import type { Tray, TrayAction, TrayState } from "../../ui.ts";
import { Connection } from "../dbus/connection.ts";
import { lookOf, type TrayLook } from "./look.ts";
import { hasWatcher, NotifierItem } from "./notifier-item.ts";
import { type WatchOldTray, XembedIcon } from "./xembed-icon.ts";

const DISPLAY_PATIENCE_MS = 3000;

/** A StatusNotifierItem, or an icon in an old system tray while no panel takes such items. */
class LinuxTray implements Tray {
  readonly chosen = new Emitter<TrayAction>();
  readonly #env: NodeJS.ProcessEnv;
  readonly #watchOldTray: WatchOldTray;
  readonly #choose = (action: TrayAction): void => this.chosen.emit(action);
  #look: TrayLook | undefined;
  #session: Connection | undefined;
  #item: NotifierItem | undefined;
  #oldIcon: XembedIcon | undefined;
  #oldIconEnded: Promise<unknown> = Promise.resolve();
  #isStopped = false;

  constructor(env: NodeJS.ProcessEnv, watchOldTray: WatchOldTray) {
    this.#env = env;
    this.#watchOldTray = watchOldTray;
  }

  show(state: TrayState): void {
    const look = lookOf(state);
    if (this.#isStopped || isDeepStrictEqual(look, this.#look)) return;
    this.#look = look;
    this.#oldIcon?.show(look);
    if (this.#session?.isOpen) this.#item?.show(look);
    else this.#connect(look);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#session?.close();
    this.#dropOldIcon();
    await this.#oldIconEnded;
  }

  #connect(look: TrayLook): void {
    this.#session = Connection.toSession(this.#env);
    if (!this.#session) return this.#onWatcher(false);
    this.#item = new NotifierItem(this.#session, look, {
      onChosen: this.#choose,
      onWatcher: (isThere) => this.#onWatcher(isThere),
    });
  }

  #onWatcher(isThere: boolean): void {
    if (isThere || this.#isStopped || !this.#look) return this.#dropOldIcon();
    this.#oldIcon ??= new XembedIcon(this.#env, this.#watchOldTray, this.#look, this.#choose);
  }

  #dropOldIcon(): void {
    if (this.#oldIcon) this.#oldIconEnded = this.#oldIcon.stop();
    this.#oldIcon = undefined;
  }
}

/** It connects to nothing until it is first shown. */
export function linuxTray(
  env: NodeJS.ProcessEnv,
  watchOldTray: WatchOldTray,
): Tray & { stop(): Promise<void> } {
  return new LinuxTray(env, watchOldTray);
}

async function hasNewTray(env: NodeJS.ProcessEnv): Promise<boolean> {
  const session = Connection.toSession(env);
  if (!session) return false;
  return hasWatcher(session).finally(() => session.close());
}

async function hasOldTray(env: NodeJS.ProcessEnv, watch: WatchOldTray): Promise<boolean> {
  let stopWatching = (): void => {};
  const answer = new Promise<boolean>((resolve) => (stopWatching = watch(env, resolve)));
  return (await within(DISPLAY_PATIENCE_MS, answer).finally(stopWatching)) === true;
}

/** The line of `tabext doctor`. A desktop that has no tray is no fault to be mended. */
export async function trayCapability(
  env: NodeJS.ProcessEnv,
  watchOldTray: WatchOldTray,
): Promise<Capability> {
  const name = "Tray icon";
  if (await hasNewTray(env)) return { name, works: true, detail: "StatusNotifierItem." };
  if (!(await hasOldTray(env, watchOldTray))) {
    const detail = "It shows once a panel has a tray. GNOME needs its AppIndicator extension.";
    return { name, works: true, detail };
  }
  if (findProgram("gjs", env["PATH"])) return { name, works: true, detail: "XEmbed." };
  const detail = "This tray needs GTK. Run: sudo apt-get install gjs gir1.2-gtk-3.0";
  return { name, works: false, detail };
}
