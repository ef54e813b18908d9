import { addressesIn, BUS_ITSELF, type Address, type Bus } from "./bus.ts";
import { ATSPI, Widget } from "./widget.ts";

const ALL_APPS: Address = [`${ATSPI}.Registry`, "/org/a11y/atspi/accessible/root"];
/** Past this many widgets, the search would be felt in the app. */
const MAX_SEARCHED = 1500;
const REMEMBERED = 6;

/** A program on the accessibility bus. */
export class AccessibleApp {
  /**
   * While anyone listens for its events, GTK 3 makes a blocking call for each key, and a typed
   * expansion takes several times as long. So it is asked instead.
   */
  readonly mustBeAsked: boolean;
  readonly #root: Widget;
  #recent: Widget[] = [];

  static async greet(bus: Bus, address: Address): Promise<AccessibleApp> {
    const [toolkit, version] = await Promise.all([
      bus.get(address, `${ATSPI}.Application`, "ToolkitName"),
      bus.get(address, `${ATSPI}.Application`, "Version"),
      // Chromium keeps its pages to itself until it is asked for this.
      bus.call(address, `${ATSPI}.Accessible.GetAttributes`),
    ]);
    const isGtk3 = toolkit === "gtk" && String(version).startsWith("3.");
    return new AccessibleApp(new Widget(bus, address), isGtk3);
  }

  private constructor(root: Widget, mustBeAsked: boolean) {
    this.#root = root;
    this.mustBeAsked = mustBeAsked;
  }

  remember(widget: Widget): void {
    if (widget.address[0] !== this.#root.address[0]) return;
    const others = this.#recent.filter((each) => !each.isAt(widget.address));
    this.#recent = [widget, ...others].slice(0, REMEMBERED);
  }

  /** Tries the fields that last had the focus, and then all that is on show, from the top. */
  async findFocused(): Promise<Widget | undefined> {
    const recent = this.#recent;
    const recentStates = await Promise.all(recent.map((widget) => widget.states()));
    const known = recent.find((_, index) => recentStates[index]?.isFocused);
    if (known) return known;

    let level = await this.#root.children();
    for (let searched = level.length; level.length > 0 && searched <= MAX_SEARCHED;) {
      const states = await Promise.all(level.map((widget) => widget.states()));
      // In a WebKitGTK page, which is another program, the field's ancestors claim the focus too.
      const focused = level.find(({ address }, index) => {
        const { isFocused, isEditable } = states[index] ?? {};
        return isFocused && (isEditable || address[0] === this.#root.address[0]);
      });
      if (focused) return focused;
      const open = level.filter((_, index) => states[index]?.isWorthSearching);
      const joints = level.filter((_, index) => states[index]?.isJoint);
      const below = [
        ...open.map((widget) => widget.children()),
        ...joints.map((widget) => widget.embeddedPage()),
      ];
      level = (await Promise.all(below)).flat();
      searched += level.length;
    }
    return undefined;
  }
}

/** Finds the app behind a window. */
export class AccessibleApps {
  readonly #bus: Bus;
  #byProgram = new Map<string, { pid: Promise<unknown[]>; app?: Promise<AccessibleApp> }>();

  constructor(bus: Bus) {
    this.#bus = bus;
  }

  async withPid(wanted: number): Promise<AccessibleApp | undefined> {
    const [children] = await this.#bus.call(ALL_APPS, `${ATSPI}.Accessible.GetChildren`);
    const running = addressesIn(children).map((address) => ({
      address,
      known: this.#byProgram.get(address[0]) ?? { pid: this.#pidOf(address[0]) },
    }));
    this.#byProgram = new Map(running.map(({ address, known }) => [address[0], known]));
    for (const { address, known } of running) {
      const [pid] = await known.pid;
      if (pid === wanted) return (known.app ??= AccessibleApp.greet(this.#bus, address));
    }
    return undefined;
  }

  #pidOf(program: string): Promise<unknown[]> {
    return this.#bus.call(
      BUS_ITSELF,
      "org.freedesktop.DBus.GetConnectionUnixProcessID",
      "s",
      program,
    );
  }
}
