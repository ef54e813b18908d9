import { type Address, addressesIn, type Bus, BUS_ITSELF } from "./bus.ts";
import { type Toolkit, toolkitNamed } from "./toolkits.ts";
import { ATSPI, Widget } from "./widget.ts";

export const ROOT = "/org/a11y/atspi/accessible/root";
const ALL_APPS: Address = [`${ATSPI}.Registry`, ROOT];
/** Past this many widgets, the search would be felt in the app. */
const MAX_SEARCHED = 1500;
const REMEMBERED = 6;

/** A program on the accessibility bus. */
export class AccessibleApp {
  readonly #bus: Bus;
  readonly #root: Widget;
  #pid: Promise<unknown[]> | undefined;
  #toolkit: Promise<Toolkit> | undefined;
  #recent: Widget[] = [];

  constructor(bus: Bus, program: string) {
    this.#bus = bus;
    this.#root = new Widget(bus, [program, ROOT]);
  }

  async pid(): Promise<unknown> {
    const method = "org.freedesktop.DBus.GetConnectionUnixProcessID";
    this.#pid ??= this.#bus.call(BUS_ITSELF, method, "s", this.#root.address[0]);
    return (await this.#pid)[0];
  }

  toolkit(): Promise<Toolkit> {
    this.#toolkit ??= Promise.all([
      this.#root.get("Application", "ToolkitName"),
      this.#root.get("Application", "Version"),
      // Chromium keeps its pages to itself until it is asked for this.
      this.#root.call("Accessible.GetAttributes"),
    ]).then(([name, version]) => {
      // It was too busy to answer, so it is asked again next time.
      if (name === undefined) this.#toolkit = undefined;
      return toolkitNamed(String(name), String(version));
    });
    return this.#toolkit;
  }

  remember(field: Widget): void {
    const others = this.#recent.filter((each) => !each.isAt(field.address));
    this.#recent = [field, ...others].slice(0, REMEMBERED);
  }

  /** The one of the text fields that last had the focus that has it now. */
  async focusedOfRecent(): Promise<Widget | undefined> {
    const recent = this.#recent;
    const states = await Promise.all(recent.map((widget) => widget.states()));
    return recent.find((_, index) => states[index]?.isFocused);
  }

  /** Tries the recent fields, and then all that is on show, from the top. */
  async findFocused(): Promise<Widget | undefined> {
    const known = await this.focusedOfRecent();
    if (known) return known;

    const { isBrowser, omitsShowing } = await this.toolkit();
    let claimant: Widget | undefined;
    let level = await this.#root.children();
    for (let searched = level.length; level.length > 0 && searched <= MAX_SEARCHED;) {
      const states = await Promise.all(level.map((widget) => widget.states()));
      const focused = level.filter((_, index) => states[index]?.isFocused);
      const editable = level.filter(
        (_, index) => states[index]?.isFocused && states[index].isEditable,
      );
      for (const widget of editable) if (await widget.hasText()) return widget;
      // In a WebKitGTK page, which is another program, the field's ancestors claim the focus too.
      claimant = focused.find(({ address }) => address[0] === this.#root.address[0]) ?? claimant;
      // Elsewhere, a field may lie below or beside what claims the focus. A page is too large.
      if (claimant && isBrowser) return claimant;
      const below = level.flatMap((widget, index) => {
        const { isOnShow, isVisible, isJoint, managesChildren } = states[index] ?? {};
        const isOpen = isOnShow || (omitsShowing && isVisible);
        const children = isOpen ? [widget.children({ areManaged: managesChildren })] : [];
        return isJoint ? [...children, widget.embeddedPage()] : children;
      });
      level = (await Promise.all(below)).flat();
      searched += level.length;
    }
    return claimant;
  }
}

/** The programs on the accessibility bus. */
export class AccessibleApps {
  readonly #bus: Bus;
  #byProgram = new Map<string, AccessibleApp>();

  constructor(bus: Bus) {
    this.#bus = bus;
  }

  at([program]: Address): AccessibleApp {
    const app = this.#byProgram.get(program) ?? new AccessibleApp(this.#bus, program);
    this.#byProgram.set(program, app);
    return app;
  }

  /** The app behind a window. */
  async withPid(wanted: number): Promise<AccessibleApp | undefined> {
    const [children] = await this.#bus.call(ALL_APPS, `${ATSPI}.Accessible.GetChildren`);
    const running = addressesIn(children);
    this.#byProgram = new Map(running.map((address) => [address[0], this.at(address)]));
    const apps = Array.from(this.#byProgram.values());
    const pids = await Promise.all(apps.map((app) => app.pid()));
    const app = apps[pids.indexOf(wanted)];
    await app?.toolkit();
    return app;
  }
}
