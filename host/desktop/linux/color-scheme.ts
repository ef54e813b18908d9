import { Variant } from "@jellybrick/dbus-next";
import { type FSWatcher, watch } from "node:fs";
import { Emitter } from "../../base/emitter.ts";
import type { Address } from "./accessibility/bus.ts";
import { Connection } from "./dbus/connection.ts";
import {
  isDarkInGSettings,
  isDarkInGtkFiles,
  isDarkThemeName,
  userGtkFolder,
} from "./gtk-settings.ts";

const PORTAL: Address = ["org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop"];
const SETTINGS = "org.freedesktop.portal.Settings";
const APPEARANCE = "org.freedesktop.appearance";
const PREFERS_DARK = 1;
const PREFERS_LIGHT = 2;

const PORTAL_CHANGE = { interface: SETTINGS, member: "SettingChanged", arg0: APPEARANCE };
/** dconf keeps GSettings, and tells the bus of each write. A reset of a parent path matches too. */
const DCONF_CHANGE = {
  interface: "ca.desrt.dconf.Writer",
  member: "Notify",
  arg0path: "/org/gnome/desktop/interface/color-scheme",
};

/**
 * Follows the desktop's dark style. A portal that is not running is not started for this: it would
 * stay in memory, and it takes its answer from the settings that are read here without it.
 */
export class ColorScheme {
  isDark: boolean;
  readonly changed = new Emitter<void>();
  readonly #env: NodeJS.ProcessEnv;
  /** The user has asked for it for this process, whatever the desktop says. */
  readonly #isAlwaysDark: boolean;
  #session: Connection | undefined;
  #files: FSWatcher | undefined;
  #isRunning = false;
  #reading: Promise<void> = Promise.resolve();
  #isReadDue = false;

  constructor(env: NodeJS.ProcessEnv) {
    this.#env = env;
    this.isDark = this.#isAlwaysDark = isDarkThemeName(env["GTK_THEME"] ?? "");
  }

  /** Resolves once `isDark` is known. That need not be waited for, since `changed` tells too. */
  start(): Promise<void> {
    if (this.#isRunning || this.#isAlwaysDark) return this.#reading;
    this.#isRunning = true;
    const refresh = (): void => void this.#refresh();
    this.#session = Connection.toSession(this.#env);
    this.#session?.onOwnerChange(PORTAL[0], refresh);
    this.#session?.onSignal(PORTAL_CHANGE, refresh);
    this.#session?.onSignal(DCONF_CHANGE, refresh);
    try {
      this.#files = watch(userGtkFolder(this.#env), { persistent: false }, (_event, name) => {
        if (name === "settings.ini") refresh();
      });
      this.#files.on("error", () => undefined);
    } catch {
      // The user has no settings for GTK.
    }
    return this.#refresh();
  }

  stop(): void {
    this.#isRunning = false;
    this.#session?.close();
    this.#files?.close();
  }

  /** One reading at a time, so that an old answer never follows a newer one. */
  #refresh(): Promise<void> {
    if (this.#isReadDue) return this.#reading;
    this.#isReadDue = true;
    this.#reading = this.#reading.then(async () => {
      this.#isReadDue = false;
      const isDark = this.#isRunning && (await this.#read());
      if (!this.#isRunning || isDark === this.isDark) return;
      this.isDark = isDark;
      this.changed.emit();
    });
    return this.#reading;
  }

  async #read(): Promise<boolean> {
    const preference = await this.#askPortal();
    if (preference === PREFERS_DARK) return true;
    if (preference === PREFERS_LIGHT) return false;
    if (await isDarkInGtkFiles(this.#env)) return true;
    return preference === undefined && this.#isRunning && isDarkInGSettings(this.#env);
  }

  /** `ReadOne` has taken the place of `Read`, but Debian 12's portal is older than that. */
  async #askPortal(): Promise<unknown> {
    const question = ["ss", APPEARANCE, "color-scheme"] as const;
    let [value] = (await this.#session?.call(PORTAL, `${SETTINGS}.Read`, question)) ?? [];
    while (value instanceof Variant) value = value.value;
    return value;
  }
}
