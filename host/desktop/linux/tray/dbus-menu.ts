import { Variant } from "@jellybrick/dbus-next";
import { TRAY_ACTIONS, type TrayEntry } from "../../tray-menu.ts";
import type { TrayAction } from "../../ui.ts";
import type { Connection } from "../dbus/connection.ts";
import { type Method, ownValue, serve } from "../dbus/serve.ts";

export const MENU_PATH = "/MenuBar";
const MENU = "com.canonical.dbusmenu";
const LAYOUT = "(ia{sv}av)";
const ROOT = 0;

type Properties = Record<string, Variant>;
type MenuEvent = [id: number, name: string];

/** An action keeps its number, so a click in a menu that has since changed does no other thing. */
function idOf(entry: TrayEntry, position: number): number {
  if (entry === "separator") return TRAY_ACTIONS.length + 1 + position;
  return TRAY_ACTIONS.indexOf(entry.action) + 1;
}

function propertiesOf(entry: TrayEntry): Properties {
  if (entry === "separator") return { type: new Variant("s", "separator") };
  return { label: new Variant("s", entry.label) };
}

/** The tray's menu, for a panel to draw. */
export class DbusMenu {
  readonly #bus: Connection;
  readonly #choose: (action: TrayAction) => void;
  #entries = new Map<number, TrayEntry>();
  #revision = 0;

  constructor(bus: Connection, choose: (action: TrayAction) => void) {
    this.#bus = bus;
    this.#choose = choose;
    serve(bus, MENU_PATH, {
      [MENU]: {
        properties: () => ({
          Version: new Variant("u", 3),
          TextDirection: new Variant("s", "ltr"),
          Status: new Variant("s", "normal"),
          IconThemePath: new Variant("as", []),
        }),
        methods: { ...this.#questions(), ...this.#events() },
        signals: { LayoutUpdated: ["u", "i"], ItemsPropertiesUpdated: ["a(ia{sv})", "a(ias)"] },
      },
    });
  }

  show(entries: readonly TrayEntry[]): void {
    const before = this.#entries;
    this.#entries = new Map(entries.map((entry, position) => [idOf(entry, position), entry]));
    this.#revision += 1;
    if (before.size === 0) return;
    // For a new layout, some panels keep the labels of the items that they know.
    const kept = [...this.#entries.keys()].filter((id) => before.has(id));
    const changes = ["a(ia{sv})a(ias)", this.#group(kept, []), []] as const;
    this.#bus.emit(MENU_PATH, `${MENU}.ItemsPropertiesUpdated`, changes);
    this.#bus.emit(MENU_PATH, `${MENU}.LayoutUpdated`, ["ui", this.#revision, ROOT]);
  }

  #has(id: number): boolean {
    return id === ROOT || this.#entries.has(id);
  }

  /** No names stand for all of them. */
  #properties(id: number, names: readonly string[]): Properties {
    const entry = this.#entries.get(id);
    const all = entry ? propertiesOf(entry) : { "children-display": new Variant("s", "submenu") };
    if (names.length === 0) return all;
    return Object.fromEntries(Object.entries(all).filter(([name]) => names.includes(name)));
  }

  #group(ids: readonly number[], names: readonly string[]): [number, Properties][] {
    return ids.filter((id) => this.#has(id)).map((id) => [id, this.#properties(id, names)]);
  }

  #layout(id: number, depth: number, names: readonly string[]): unknown[] {
    const below = id === ROOT && depth !== 0 ? [...this.#entries.keys()] : [];
    const children = below.map((child) => new Variant(LAYOUT, this.#layout(child, 0, names)));
    return [id, this.#properties(id, names), children];
  }

  #questions(): Record<string, Method> {
    return {
      GetLayout: {
        takes: ["i", "i", "as"],
        gives: ["u", LAYOUT],
        run: (id: number, depth: number, names: string[]) =>
          this.#has(id) ? [this.#revision, this.#layout(id, depth, names)] : undefined,
      },
      GetGroupProperties: {
        takes: ["ai", "as"],
        gives: ["a(ia{sv})"],
        run: (ids: number[], names: string[]) => [
          this.#group(ids.length > 0 ? ids : [ROOT, ...this.#entries.keys()], names),
        ],
      },
      GetProperty: {
        takes: ["i", "s"],
        gives: ["v"],
        run: (id: number, name: string) => {
          const value = this.#has(id) ? ownValue(this.#properties(id, []), name) : undefined;
          return value && [value];
        },
      },
    };
  }

  #events(): Record<string, Method> {
    const unknownOf = (ids: number[]): number[] => ids.filter((id) => !this.#has(id));
    return {
      Event: {
        takes: ["i", "s", "v", "u"],
        run: (id: number, name: string) => {
          this.#onEvent([id, name]);
          return [];
        },
      },
      EventGroup: {
        takes: ["a(isvu)"],
        gives: ["ai"],
        run: (events: MenuEvent[]) => {
          for (const event of events) this.#onEvent(event);
          return [unknownOf(events.map(([id]) => id))];
        },
      },
      AboutToShow: { takes: ["i"], gives: ["b"], run: () => [false] },
      AboutToShowGroup: {
        takes: ["ai"],
        gives: ["ai", "ai"],
        run: (ids: number[]) => [[], unknownOf(ids)],
      },
    };
  }

  #onEvent([id, name]: MenuEvent): void {
    const entry = this.#entries.get(id);
    if (name !== "clicked" || !entry || entry === "separator") return;
    // The panel gets its answer first, since Quit closes the connection.
    setImmediate(this.#choose, entry.action);
  }
}
