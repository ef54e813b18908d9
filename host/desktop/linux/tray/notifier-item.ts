import { Variant } from "@jellybrick/dbus-next";
import { setTimeout as sleep } from "node:timers/promises";
import type { TrayAction } from "../../ui.ts";
import type { Address } from "../accessibility/bus.ts";
import type { Connection } from "../dbus/connection.ts";
import { serve } from "../dbus/serve.ts";
import { DbusMenu, MENU_PATH } from "./dbus-menu.ts";
import type { TrayLook } from "./look.ts";

const ITEM = "org.kde.StatusNotifierItem";
const ITEM_PATH = "/StatusNotifierItem";
const WATCHER_NAME = "org.kde.StatusNotifierWatcher";
const WATCHER: Address = [WATCHER_NAME, "/StatusNotifierWatcher"];
/** A watcher may take its name before it can answer. */
const RETRY_DELAYS_MS = [250, 1000, 4000];

/** The watcher is the part of a panel that keeps the list of icons. */
export function hasWatcher(bus: Connection): Promise<boolean> {
  return bus.hasOwner(WATCHER_NAME);
}

export interface ItemListeners {
  onChosen(action: TrayAction): void;
  /** Told at the start, and of every change. */
  onWatcher(isThere: boolean): void;
}

/** The icon as a StatusNotifierItem. It lasts as long as its connection. */
export class NotifierItem {
  readonly #bus: Connection;
  readonly #menu: DbusMenu;
  readonly #listeners: ItemListeners;
  #look: TrayLook;
  /** Counts the watchers, so that work for an earlier one stops. */
  #round = 0;

  constructor(bus: Connection, look: TrayLook, listeners: ItemListeners) {
    this.#bus = bus;
    this.#look = look;
    this.#listeners = listeners;
    this.#menu = new DbusMenu(bus, listeners.onChosen);
    this.#menu.show(look.menu);
    const ignore = (): [] => [];
    serve(bus, ITEM_PATH, {
      [ITEM]: {
        properties: () => this.#properties(),
        // Panels that do not read `ItemIsMenu` open the menu because `Activate` is missing.
        methods: {
          SecondaryActivate: { takes: ["i", "i"], run: ignore },
          Scroll: { takes: ["i", "s"], run: ignore },
        },
        signals: { NewIcon: [], NewToolTip: [] },
      },
    });
    bus.onOwnerChange(WATCHER_NAME, () => void this.#register());
    bus.closed.on(() => void this.#register());
    void this.#register();
  }

  show(look: TrayLook): void {
    this.#look = look;
    this.#menu.show(look.menu);
    this.#bus.emit(ITEM_PATH, `${ITEM}.NewIcon`);
    this.#bus.emit(ITEM_PATH, `${ITEM}.NewToolTip`);
  }

  #properties(): Record<string, Variant> {
    const { iconPath, tooltip } = this.#look;
    return {
      Id: new Variant("s", "tabext"),
      Title: new Variant("s", "Tabext"),
      Category: new Variant("s", "ApplicationStatus"),
      Status: new Variant("s", "Active"),
      WindowId: new Variant("i", 0),
      IconName: new Variant("s", iconPath),
      IconThemePath: new Variant("s", ""),
      IconAccessibleDesc: new Variant("s", tooltip),
      AttentionIconName: new Variant("s", ""),
      OverlayIconName: new Variant("s", ""),
      ToolTip: new Variant("(sa(iiay)ss)", ["", [], tooltip, ""]),
      ItemIsMenu: new Variant("b", true),
      Menu: new Variant("o", MENU_PATH),
    };
  }

  async #register(): Promise<void> {
    const round = ++this.#round;
    const isThere = await hasWatcher(this.#bus);
    if (round !== this.#round) return;
    this.#listeners.onWatcher(isThere);
    if (!isThere || (await this.#offer())) return;
    for (const delay of RETRY_DELAYS_MS) {
      await sleep(delay, undefined, { ref: false });
      if (round !== this.#round || (await this.#offer())) return;
    }
  }

  async #offer(): Promise<boolean> {
    const method = `${WATCHER_NAME}.RegisterStatusNotifierItem`;
    return (await this.#bus.call(WATCHER, method, ["s", this.#bus.name])) !== undefined;
  }
}
