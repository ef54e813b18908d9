import { existsSync } from "node:fs";
import { join } from "node:path";
import { Emitter } from "../../../system/emitter.ts";
import { addressesIn, Bus, BUS_ITSELF, type Address } from "./bus.ts";
import { ATSPI, Widget, type Traits } from "./widget.ts";

const LAUNCHER: Address = ["org.a11y.Bus", "/org/a11y/bus"];
const STATUS = "org.a11y.Status";
const REGISTRY: Address = [`${ATSPI}.Registry`, "/org/a11y/atspi/registry"];
const ALL_APPS: Address = [`${ATSPI}.Registry`, "/org/a11y/atspi/accessible/root"];
const FOCUS_SIGNAL = {
  interface: `${ATSPI}.Event.Object`,
  member: "StateChanged",
  arg0: "focused",
};
/** A Collection rule for whatever has the state "focused", of any role. */
const FOCUSED_RULE = [[1 << 12, 0], 1, {}, 1, [0, 0, 0, 0], 1, [], 1, false];

export interface Field extends Traits {
  widget: Widget;
}

function sessionBusAddress(env: NodeJS.ProcessEnv): string | undefined {
  const usualPath = join(env["XDG_RUNTIME_DIR"] ?? "/nonexistent", "bus");
  return (
    env["DBUS_SESSION_BUS_ADDRESS"] ||
    (existsSync(usualPath) ? `unix:path=${usualPath}` : undefined)
  );
}

/** Follows the focused field through AT-SPI. It hears only of focus, never of text. */
export class Accessibility {
  field: Field | undefined;
  readonly entered = new Emitter<{ field: Field; previous: Field | undefined }>();
  readonly #session: Bus;
  readonly #bus: Bus;
  #hasTurnedItOn = false;
  #focused: Widget | undefined;
  #lastField: Field | undefined;
  #describing: Promise<void> = Promise.resolve();
  #greeted = new Set<string>();

  /** Rejects with what is missing and how to mend it. */
  static async open(env: NodeJS.ProcessEnv): Promise<Accessibility> {
    if (env["NO_AT_BRIDGE"] === "1") throw new Error("NO_AT_BRIDGE=1 turns accessibility off.");
    const sessionAddress = sessionBusAddress(env);
    if (!sessionAddress)
      throw new Error("There is no session bus. Start the desktop under dbus-run-session.");
    const session = new Bus(sessionAddress);
    const [address] = await session.call(LAUNCHER, "org.a11y.Bus.GetAddress");
    if (typeof address !== "string") {
      session.close();
      throw new Error(
        "The accessibility bus did not answer. Run: sudo apt-get install at-spi2-core",
      );
    }
    return new Accessibility(session, new Bus(address));
  }

  private constructor(session: Bus, bus: Bus) {
    this.#session = session;
    this.#bus = bus;
  }

  async start(): Promise<void> {
    // Chromium, Firefox and Qt show nothing unless this is on.
    this.#hasTurnedItOn = (await this.#session.get(LAUNCHER, STATUS, "IsEnabled")) === false;
    if (this.#hasTurnedItOn) await this.#session.setFlag(LAUNCHER, STATUS, "IsEnabled", true);
    await this.#bus.onSignal(FOCUS_SIGNAL, (address, [, isFocused]) => {
      if (isFocused === 1) this.#enter(new Widget(this.#bus, address));
      else if (this.#focused?.isAt(address)) this.#leave();
    });
    await this.#bus.call(
      REGISTRY,
      `${ATSPI}.Registry.RegisterEvent`,
      "s",
      "object:state-changed:focused",
    );
  }

  async close(): Promise<void> {
    const isNeeded =
      !this.#hasTurnedItOn || (await this.#session.get(LAUNCHER, STATUS, "ScreenReaderEnabled"));
    if (!isNeeded) await this.#session.setFlag(LAUNCHER, STATUS, "IsEnabled", false);
    this.#bus.close();
    this.#session.close();
  }

  /** Resolves once `field` reflects every change of focus that the app has made so far. */
  async settle(): Promise<void> {
    await this.#focused?.traits();
    await this.#describing;
  }

  /** Another window has the keyboard. An app that has crashed never says that it lost it. */
  async noteWindow(pid: number | undefined): Promise<void> {
    const widget = this.#focused;
    if (widget && !(await widget.traits())?.isFocused && this.#focused === widget) this.#leave();
    if (pid !== undefined) await this.#greet(pid);
  }

  /** An app tells only of changes, so on first meeting one we look for its focused field. */
  async #greet(pid: number): Promise<void> {
    const [children] = await this.#bus.call(ALL_APPS, `${ATSPI}.Accessible.GetChildren`);
    const apps = addressesIn(children);
    const running = apps.map(([program]) => program);
    this.#greeted = new Set(running.filter((program) => this.#greeted.has(program)));
    for (const app of apps.filter(([program]) => !this.#greeted.has(program))) {
      const [owner] = await this.#bus.call(
        BUS_ITSELF,
        "org.freedesktop.DBus.GetConnectionUnixProcessID",
        "s",
        app[0],
      );
      if (owner !== pid) continue;
      this.#greeted.add(app[0]);
      // Chromium keeps its pages to itself until it is asked for this.
      await this.#bus.call(app, `${ATSPI}.Accessible.GetAttributes`);
      if (!this.#focused) await this.#findFocused(app);
    }
  }

  async #findFocused(app: Address): Promise<void> {
    const method = `${ATSPI}.Collection.GetMatches`;
    const [matches] = await this.#bus.call(
      app,
      method,
      "(aiia{ss}iaiiasib)uib",
      FOCUSED_RULE,
      1,
      1,
      true,
    );
    const [address] = addressesIn(matches);
    if (address && !this.#focused) this.#enter(new Widget(this.#bus, address));
  }

  #enter(widget: Widget): void {
    if (this.#focused?.isAt(widget.address)) return;
    this.#focused = widget;
    this.#describing = widget.traits().then((traits) => {
      if (this.#focused !== widget) return;
      const previous = this.#lastField;
      this.field = traits && { ...traits, widget };
      this.#lastField = this.field;
      if (this.field) this.entered.emit({ field: this.field, previous });
    });
  }

  #leave(): void {
    this.#focused = undefined;
    this.field = undefined;
  }
}
