import { Emitter } from "../../../base/emitter.ts";
import { type AccessibleApp, AccessibleApps, ROOT } from "./apps.ts";
import { type Address, Bus } from "./bus.ts";
import { DirectLine } from "./direct-line.ts";
import type { Toolkit } from "./toolkits.ts";
import { ATSPI, type Outermost, type Traits, Widget } from "./widget.ts";

const REGISTRY: Address = [`${ATSPI}.Registry`, "/org/a11y/atspi/registry"];
const FOCUS_SIGNAL = {
  interface: `${ATSPI}.Event.Object`,
  member: "StateChanged",
  arg0: "focused",
};

export interface Field extends Traits {
  widget: Widget;
  /** The same widget by a quicker way. Its answers may overtake the bus's news of the focus. */
  direct: Widget | undefined;
  toolkit: Toolkit;
  /** Looked for at once, so that the popup need not wait for it. */
  outermost: Promise<Outermost | undefined>;
}

/** Follows the focused field through AT-SPI. It hears only of focus, never of text. */
export class Accessibility {
  field: Field | undefined;
  readonly entered = new Emitter<{ field: Field; previous: Field | undefined }>();
  readonly #bus: Bus;
  readonly #apps: AccessibleApps;
  readonly #lines = new Map<string, DirectLine>();
  #window: { pid: number | undefined; app?: AccessibleApp | undefined } = { pid: undefined };
  /** The processes that have had the keyboard. An app may join the bus only after its window has. */
  readonly #windowOwners = new Set<unknown>();
  #lastField: Field | undefined;
  #hasSearchedInVain = false;
  #describing: Promise<void> = Promise.resolve();
  #checking: Promise<void> = Promise.resolve();
  #isCheckDue = false;
  /** Set while the field is known to have changed, and the new one is being looked for. */
  searching: Promise<void> | undefined;

  constructor(busAddress: string) {
    this.#bus = new Bus(busAddress);
    this.#apps = new AccessibleApps(this.#bus);
    void this.#bus.onSignal(FOCUS_SIGNAL, (address, [, isFocused]) => {
      if (isFocused === 1) this.#onClaim(new Widget(this.#bus, address));
      else this.#inOrder(async () => void (this.field?.widget.isAt(address) && this.#leave()));
    });
    // Apps send events for as long as this connection lives.
    const method = `${ATSPI}.Registry.RegisterEvent`;
    void this.#bus.call(REGISTRY, method, "s", "object:state-changed:focused");
  }

  /** The app in front is on the bus. */
  get isHeard(): boolean {
    return this.#window.app !== undefined || this.field !== undefined;
  }

  close(): void {
    for (const line of this.#lines.values()) line.close();
    this.#bus.close();
  }

  /** Another window has the keyboard. */
  async noteWindow(pid: number | undefined): Promise<void> {
    const window = { pid, app: pid === this.#window.pid ? this.#window.app : undefined };
    this.#window = window;
    if (pid !== undefined) this.#windowOwners.add(pid);
    window.app ??= pid === undefined ? undefined : await this.#apps.withPid(pid);
    if (this.#window !== window) return;
    this.#hasSearchedInVain = false;
    await this.check();
  }

  /** Looks afresh for an app that was slow to join, and for a field that no event has told of. */
  async lookAgain(): Promise<void> {
    if (!this.field || !this.#window.app) await this.noteWindow(this.#window.pid);
  }

  /** Searches, since panes claim the focus too. A page claims it for the list under a field. */
  async isOnItems(): Promise<boolean> {
    // An app that joined the bus late, or that is sandboxed, is known only by its field.
    const app = this.#window.app ?? (this.field && this.#apps.at(this.field.widget.address));
    if (!app || (await app.toolkit()).isBrowser) return false;
    return (await (await app.findFocused())?.holdsItems()) === true;
  }

  /** Resolves once `field` reflects every change of focus that the app has made so far. */
  check(): Promise<void> {
    if (this.#isCheckDue) return this.#checking;
    this.#isCheckDue = true;
    this.#checking = this.#checking.then(async () => {
      this.#isCheckDue = false;
      const widget = this.field?.widget;
      const hasLeft =
        !widget || (await this.#isBehind(widget)) || !(await widget.states())?.isFocused;
      if (hasLeft && this.field?.widget === widget) {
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
    const field = found && (await this.#describe(found));
    if (!this.field) this.#adopt(field);
    await this.#describing;
  }

  /** It belongs to an app whose window is not the one in front. A sandboxed app's is not known. */
  async #isBehind({ address }: Widget): Promise<boolean> {
    const pid = await this.#apps.at(address).pid();
    return pid !== this.#window.pid && this.#windowOwners.has(pid);
  }

  #onClaim(widget: Widget): void {
    this.#inOrder(async () => {
      const app = this.#apps.at(widget.address);
      const field = await this.#describe(widget);
      if (!field || (await this.#isBehind(widget))) return;
      // Tabs, rows and panes may claim the focus beside the field that has it.
      const isDoubtful = !field.isEditable && !field.toolkit.isBrowser;
      const real = isDoubtful ? await app.focusedOfRecent() : undefined;
      this.#adopt(real ? await this.#describe(real) : field);
    });
  }

  #inOrder(step: () => Promise<void>): void {
    this.#describing = this.#describing.then(step);
  }

  async #describe(widget: Widget): Promise<Field | undefined> {
    const app = this.#apps.at(widget.address);
    const [traits, toolkit] = await Promise.all([widget.traits(), app.toolkit()]);
    if (!traits) return undefined;
    const hasCaret = traits.isEditable || traits.isTerminal;
    if (hasCaret) app.remember(widget);
    const isScaled = hasCaret && toolkit.places.in === "units";
    const outermost = isScaled ? widget.outermost() : Promise.resolve(undefined);
    const isEditedDirectly = traits.isEditable && traits.isNative && toolkit.editsWell;
    const direct = isEditedDirectly ? this.#byDirectLine(widget) : undefined;
    return { ...traits, widget, direct, toolkit, outermost };
  }

  #byDirectLine({ address }: Widget): Widget {
    const [program] = address;
    for (const [other, { state }] of this.#lines) if (state === "closed") this.#lines.delete(other);
    const line = this.#lines.get(program) ?? new DirectLine(this.#bus, [program, ROOT]);
    this.#lines.set(program, line);
    return new Widget(line, address);
  }

  #adopt(field: Field | undefined): void {
    if (!field || this.field?.widget.isAt(field.widget.address)) return;
    const previous = this.#lastField;
    this.#hasSearchedInVain = false;
    this.field = this.#lastField = field;
    this.entered.emit({ field, previous });
  }

  #leave(): void {
    this.field = undefined;
  }
}
