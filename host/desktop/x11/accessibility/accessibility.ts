import { Emitter } from "../../../system/emitter.ts";
import { AccessibleApps, type AccessibleApp } from "./apps.ts";
import { Bus, type Address } from "./bus.ts";
import { ATSPI, Widget, type Traits } from "./widget.ts";

const REGISTRY: Address = [`${ATSPI}.Registry`, "/org/a11y/atspi/registry"];
const FOCUS_SIGNAL = {
  interface: `${ATSPI}.Event.Object`,
  member: "StateChanged",
  arg0: "focused",
};

export interface Field extends Traits {
  widget: Widget;
}

/** Follows the focused field through AT-SPI. It hears only of focus, never of text. */
export class Accessibility {
  field: Field | undefined;
  readonly entered = new Emitter<{ field: Field; previous: Field | undefined }>();
  readonly #busAddress: string;
  readonly #bus: Bus;
  readonly #apps: AccessibleApps;
  /** Apps send events for as long as this connection lives. */
  #subscription: Bus | undefined;
  #isClosed = false;
  #window: { pid: number | undefined; app?: AccessibleApp | undefined } = { pid: undefined };
  #focused: Widget | undefined;
  #lastField: Field | undefined;
  #hasSearchedInVain = false;
  #describing: Promise<void> = Promise.resolve();
  #checking: Promise<void> = Promise.resolve();
  #isCheckDue = false;
  /** Set while the field is known to have changed, and the new one is being looked for. */
  searching: Promise<void> | undefined;

  constructor(busAddress: string) {
    this.#busAddress = busAddress;
    this.#bus = new Bus(busAddress);
    this.#apps = new AccessibleApps(this.#bus);
    void this.#bus.onSignal(FOCUS_SIGNAL, (address, [, isFocused]) => {
      if (isFocused === 1) this.#enter(new Widget(this.#bus, address));
      else if (this.#focused?.isAt(address)) this.#leave();
    });
  }

  /** The app in front sends no events, so `field` is only as fresh as the last `check`. */
  get mustAsk(): boolean {
    return this.#window.app?.mustBeAsked ?? false;
  }

  close(): void {
    this.#isClosed = true;
    this.#subscription?.close();
    this.#bus.close();
  }

  /** Another window has the keyboard. */
  async noteWindow(pid: number | undefined): Promise<void> {
    const window = { pid, app: pid === this.#window.pid ? this.#window.app : undefined };
    this.#window = window;
    window.app ??= pid === undefined ? undefined : await this.#apps.withPid(pid);
    if (this.#window !== window || this.#isClosed) return;
    await this.#subscribe(!this.mustAsk);
    this.#hasSearchedInVain = false;
    await this.check();
  }

  /** The user has clicked or tabbed, perhaps to a field, in an app that may have been slow to join. */
  noteMove(): void {
    this.#hasSearchedInVain = false;
    if (!this.#window.app) void this.noteWindow(this.#window.pid);
  }

  /** Resolves once `field` reflects every change of focus that the app has made so far. */
  check(): Promise<void> {
    if (this.#isCheckDue) return this.#checking;
    this.#isCheckDue = true;
    this.#checking = this.#checking.then(async () => {
      this.#isCheckDue = false;
      const widget = this.#focused;
      const hasLeft = !(await widget?.states())?.isFocused;
      if (hasLeft && this.#focused === widget) {
        this.#leave();
        this.searching = this.#search();
        await this.searching;
        this.searching = undefined;
      }
      await this.#describing;
    });
    return this.#checking;
  }

  async #search(): Promise<void> {
    if (this.#hasSearchedInVain) return;
    const found = await this.#window.app?.findFocused();
    this.#hasSearchedInVain = !found;
    if (found && !this.#focused) this.#enter(found);
    await this.#describing;
  }

  async #subscribe(isWanted: boolean): Promise<void> {
    if (isWanted === (this.#subscription !== undefined)) return;
    this.#subscription?.close();
    this.#subscription = isWanted ? new Bus(this.#busAddress) : undefined;
    const method = `${ATSPI}.Registry.RegisterEvent`;
    await this.#subscription?.call(REGISTRY, method, "s", "object:state-changed:focused");
  }

  #enter(widget: Widget): void {
    if (this.#focused?.isAt(widget.address)) return;
    this.#focused = widget;
    this.#hasSearchedInVain = false;
    this.#window.app?.remember(widget);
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
