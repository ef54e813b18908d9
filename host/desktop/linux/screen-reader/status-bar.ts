import { Variant } from "@jellybrick/dbus-next";
import type { Address } from "../accessibility/bus.ts";
import { ATSPI } from "../accessibility/widget.ts";
import type { Connection } from "../dbus/connection.ts";
import { type Interface, serve } from "../dbus/serve.ts";

const FOLDER = "/org/a11y/atspi/accessible";
const NOTHING: Address = ["", "/org/a11y/atspi/null"];
/** Enabled, sensitive, showing and visible. Nothing here can take the focus. */
const STATES = [(1 << 8) | (1 << 24) | (1 << 25) | (1 << 30), 0];
const ASSERTIVE = 2;

const APP = { path: `${FOLDER}/root`, role: 75, roleName: "application" };
const BAR = { path: `${FOLDER}/bar`, role: 54, roleName: "status bar" };
const NOTIFICATION = { path: `${FOLDER}/notification`, role: 101, roleName: "notification" };
const LABEL = { path: `${FOLDER}/label`, role: 29, roleName: "label" };
/** Each is the only child of the one before. */
const WIDGETS = [APP, BAR, NOTIFICATION, LABEL];
type Widget = typeof APP;

const APPLICATION: Interface = {
  properties: () => ({
    ToolkitName: new Variant("s", "Tabext"),
    Version: new Variant("s", ""),
    AtspiVersion: new Variant("s", "2.1"),
    Id: new Variant("i", 0),
  }),
  // There is no private bus to move to.
  methods: { GetApplicationBusAddress: { gives: ["s"], run: () => [""] } },
};
const EMPTY_CACHE: Interface = {
  methods: { GetItems: { gives: ["a((so)(so)(so)iiassusau)"], run: () => [[]] } },
};

/**
 * The widgets that our events come from, since a screen reader asks about an event's source. In a
 * status bar, Orca 43 reads a notification without saying "notification" first. They do not join
 * the desktop's list of apps, so that no search for the focus ever waits for them.
 */
export class StatusBar {
  readonly #bus: Connection;
  #text = "";

  constructor(bus: Connection) {
    this.#bus = bus;
    for (const widget of WIDGETS) {
      const accessible = { [`${ATSPI}.Accessible`]: this.#accessible(widget) };
      const more = widget === APP && { [`${ATSPI}.Application`]: APPLICATION };
      serve(bus, widget.path, { ...accessible, ...more });
    }
    serve(bus, "/org/a11y/atspi/cache", { [`${ATSPI}.Cache`]: EMPTY_CACHE });
  }

  /** Orca 48 and later drop an app's quick events, but never those of a notification. */
  announce(text: string): void {
    this.#emit(NOTIFICATION, "Announcement", "", ASSERTIVE, text);
  }

  /** For Orca 44 and earlier, which know no announcements. */
  notify(text: string): void {
    this.#text = text;
    // Listeners keep what they have read until they are told of a change.
    this.#emit(LABEL, "PropertyChange", "accessible-name", 0, text);
    this.#emit(NOTIFICATION, "StateChanged", "showing", 1, "");
  }

  #emit({ path }: Widget, event: string, kind: string, detail: number, text: string): void {
    const body = [kind, detail, 0, new Variant("s", text), {}];
    this.#bus.emit(path, `${ATSPI}.Event.Object.${event}`, ["siiva{sv}", ...body]);
  }

  #addressOf(widget: Widget | undefined): Address {
    return widget ? [this.#bus.name, widget.path] : NOTHING;
  }

  #nameOf(widget: Widget): string {
    if (widget === APP) return "Tabext";
    return widget === LABEL ? this.#text : "";
  }

  #accessible(widget: Widget): Interface {
    const depth = WIDGETS.indexOf(widget);
    const children = WIDGETS.slice(depth + 1, depth + 2);
    const interfaces = widget === APP ? ["Accessible", "Application"] : ["Accessible"];
    return {
      properties: () => ({
        Name: new Variant("s", this.#nameOf(widget)),
        Description: new Variant("s", ""),
        Parent: new Variant("(so)", this.#addressOf(WIDGETS[depth - 1])),
        ChildCount: new Variant("i", children.length),
        Locale: new Variant("s", ""),
        AccessibleId: new Variant("s", ""),
        HelpText: new Variant("s", ""),
      }),
      methods: {
        GetChildAtIndex: {
          takes: ["i"],
          gives: ["(so)"],
          run: (index: number) => [this.#addressOf(children[index])],
        },
        GetChildren: {
          gives: ["a(so)"],
          run: () => [children.map((child) => this.#addressOf(child))],
        },
        GetIndexInParent: { gives: ["i"], run: () => [widget === APP ? -1 : 0] },
        GetRelationSet: { gives: ["a(ua(so))"], run: () => [[]] },
        GetRole: { gives: ["u"], run: () => [widget.role] },
        GetRoleName: { gives: ["s"], run: () => [widget.roleName] },
        GetLocalizedRoleName: { gives: ["s"], run: () => [widget.roleName] },
        GetState: { gives: ["au"], run: () => [STATES] },
        GetAttributes: { gives: ["a{ss}"], run: () => [{}] },
        GetApplication: { gives: ["(so)"], run: () => [this.#addressOf(APP)] },
        GetInterfaces: { gives: ["as"], run: () => [interfaces.map((name) => `${ATSPI}.${name}`)] },
      },
    };
  }
}
