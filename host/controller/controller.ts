import { Emitter } from "../base/emitter.ts";
import type { HotkeyTable } from "../contributions/hotkeys.ts";
import type { Desktop, Interception } from "../desktop/desktop.ts";
import { type Focus, type InputEvent, type KeyCombo, sameCombo } from "../engine/input.ts";
import { fitsApp } from "../engine/search/item-index.ts";
import { offeredIn } from "../engine/search/shelf.ts";
import { Typing } from "../engine/typing/typing.ts";
import type { Effects, Frontend } from "../extensions/frontend.ts";
import { Bar, type BarParts } from "./bar/bar.ts";
import type { Desk, KeyTaker } from "./desk.ts";
import { createEffects } from "./effects.ts";
import { Expander } from "./expander.ts";
import { FormForecast } from "./form-forecast.ts";
import { Hotkeys } from "./hotkeys.ts";
import { type ControllerEvent, Inbox } from "./inbox.ts";
import { KeyboardLoan, lendingFrontend } from "./keyboard-loan.ts";
import { Outbox } from "./outbox.ts";
import type { ListingParts } from "./popup/listing.ts";
import { openPalette } from "./popup/palette.ts";
import { Popup } from "./popup/popup.ts";
import type { Presenter } from "./presenter.ts";
import { ProjectFollower } from "./project-follower.ts";
import { reportFailure } from "./setbacks.ts";

export interface ControllerParts extends ListingParts, Omit<BarParts, "effectsFor"> {
  hotkeys: HotkeyTable;
  pause: { readonly paused: boolean; changed: Emitter };
}

function sameCombos(some: readonly KeyCombo[], others: readonly KeyCombo[]): boolean {
  const isInBoth = (combo: KeyCombo, index: number): boolean =>
    others[index] !== undefined && sameCombo(combo, others[index]);
  return some.length === others.length && some.every(isInBoth);
}

/** Runs the engine on one desktop. All that happens there goes through {@link dispatch}. */
export class Controller {
  /** Why keys are not being served, and then `undefined` once they are again. */
  readonly outage = new Emitter<string | undefined>();
  readonly frontend: Frontend;
  readonly #parts: ControllerParts;
  readonly #desk: Desk;
  readonly #typing: Typing;
  readonly #loan: KeyboardLoan;
  readonly #follower: ProjectFollower;
  readonly #outbox: Outbox;
  readonly #expander: Expander;
  readonly #popup: Popup;
  readonly #bar: Bar;
  readonly #hotkeys: Hotkeys;
  readonly #forecast: FormForecast;
  /** In the order in which they see a key. */
  readonly #takers: readonly KeyTaker[];
  #unsubscribe: (() => void)[] = [];
  #interception: Interception | undefined;
  #isDispatching = false;

  constructor(parts: ControllerParts, desktop: Desktop, presenter: Presenter) {
    const { configuration, catalog } = parts;
    const inbox = new Inbox((event) => this.dispatch(event));
    const typing = new Typing({
      trigger: () => configuration.trigger,
      abbreviations: () => catalog.abbreviations,
      isOffered: (entry) => offeredIn(catalog.sources, desktop.focus()?.app)(entry),
    });
    const loan = new KeyboardLoan(desktop, typing, inbox);
    const desk = { desktop, presenter, inbox, frontend: lendingFrontend(desktop, presenter, loan) };
    const follower = new ProjectFollower(parts.projects);
    const outbox = new Outbox(desk, { configuration, typing, loan });
    const expander = new Expander(desk, { ...parts, typing, outbox, loan });
    const inner = { ...parts, typing, loan, follower, expander };
    const effectsFor = (title: string): Effects =>
      createEffects(desk, {
        configuration,
        typing,
        title,
        openPalette: () => openPalette(desk, inner),
      });

    this.frontend = desk.frontend;
    this.#parts = parts;
    this.#desk = desk;
    this.#typing = typing;
    this.#loan = loan;
    this.#follower = follower;
    this.#outbox = outbox;
    this.#expander = expander;
    this.#popup = new Popup(desk, inner);
    this.#bar = new Bar(desk, { ...parts, effectsFor });
    this.#hotkeys = new Hotkeys(desk, { table: parts.hotkeys, bar: this.#bar, effectsFor });
    this.#forecast = new FormForecast(presenter, parts);
    this.#takers = [this.#bar, this.#popup, expander, this.#hotkeys];
  }

  async start(): Promise<void> {
    const { desktop } = this.#desk;
    const { hotkeys, pause } = this.#parts;
    const onChange = (): void => void this.dispatch({ type: "changed" });
    this.#unsubscribe = [
      hotkeys.changed.on(onChange),
      pause.changed.on(onChange),
      this.#forecast.watch(),
    ];
    onChange();
    await desktop.start({
      onInput: (input) => this.dispatch({ type: "input", input }),
      onTitle: (focus) => this.dispatch({ type: "title", focus }),
      onSelection: (pointer) => this.dispatch({ type: "selection", pointer }),
      onOutage: (reason) => {
        this.dispatch({ type: "interrupted" });
        this.outage.emit(reason);
      },
    });
    onChange();
    void this.#follower.check(desktop.focus());
  }

  async stop(): Promise<void> {
    for (const unsubscribe of this.#unsubscribe) unsubscribe();
    this.dispatch({ type: "interrupted" });
    await this.#desk.desktop.stop();
  }

  /** Handles one event, and settles. Gives true for a key that must not reach the app. */
  dispatch(event: ControllerEvent): boolean {
    // One step may begin another, as a form does. They settle together.
    if (this.#isDispatching) return this.#handle(event);
    this.#isDispatching = true;
    try {
      const isUsed = this.#handle(event);
      this.#settle();
      return isUsed;
    } catch (error) {
      // Whatever went wrong, the user's key must reach their app.
      reportFailure(this.#desk.presenter, error, { title: "Tabext" });
      this.#standDown();
      this.#settle();
      return false;
    } finally {
      this.#isDispatching = false;
    }
  }

  #handle(event: ControllerEvent): boolean {
    switch (event.type) {
      case "input":
        return this.#onInput(event.input);
      case "selection":
        if (!this.#isSuspended()) this.#bar.onSelection(event.pointer);
        break;
      case "title":
      case "changed":
        if (event.type === "title") this.#followProject(event.focus);
        if (this.#isSuspended()) this.#standDown();
        break;
      case "interrupted":
        this.#standDown();
        break;
      case "dialog-closed":
        if (this.#loan.end() !== "elsewhere") break;
        this.#followProject(this.#desk.desktop.focus());
        this.#skip();
        break;
      default:
        event.handle();
    }
    return false;
  }

  /** The way of a key, a click or a change of focus. */
  #onInput(input: InputEvent, isReplayed = false): boolean {
    if (this.#loan.absorbs(input)) return false;
    if (input.type === "focus") this.#followProject(input.focus);
    if (this.#isSuspended()) {
      this.#skip();
      return false;
    }
    if (this.#takers.some((taker) => taker.onInput(input))) return true;

    this.#forecast.hear(input);
    const { swallow, undone, fired } = this.#typing.handle(input, isReplayed);
    if (undone) this.#expander.uncount(undone);
    for (const { claim, match } of fired) {
      const { candidates, typed: abbreviation, separator } = match;
      this.#expander.start({ claim, abbreviation, separator }, candidates[0]);
    }
    return swallow;
  }

  /** Brings the app, the popup and the grabbed keys in line with what an event has left. */
  #settle(): void {
    for (const input of this.#popup.takeRetracted()) {
      this.#popup.sync();
      this.#onInput(input, true);
    }
    this.#expander.deliverDue();
    this.#popup.sync();
    this.#outbox.flush();

    const [wanted, last] = [this.#wantedInterception(), this.#interception];
    if (last?.leadIn === wanted.leadIn && sameCombos(last.keys, wanted.keys)) return;
    this.#interception = wanted;
    this.#desk.desktop.intercept(wanted);
  }

  #wantedInterception(): Interception {
    if (this.#isSuspended()) return { keys: [], leadIn: "" };
    // A hotkey may repeat until its dialog has the keyboard, which is not the user moving on.
    if (this.#loan.isOut) return { keys: this.#hotkeys.runningKeys(), leadIn: "" };
    return {
      keys: [...this.#takers, this.#typing].flatMap((part) => part.wantedKeys()),
      leadIn: Array.from(this.#parts.configuration.trigger).at(-1) ?? "",
    };
  }

  #isSuspended(): boolean {
    const { desktop } = this.#desk;
    const focus = desktop.focus();
    return (
      this.#parts.pause.paused ||
      desktop.inPasswordField() ||
      fitsApp({ apps: this.#parts.configuration.settings.excluded_apps }, focus?.app) ||
      // Its playground has a controller of its own, and abbreviations are edited there.
      focus?.own === "library"
    );
  }

  #followProject(focus: Focus | undefined): void {
    if (!this.#parts.pause.paused) void this.#follower.check(focus);
  }

  /** The user has done something that is not followed. */
  #skip(): void {
    this.#typing.skip();
    this.#bar.dismiss();
  }

  #standDown(): void {
    this.#typing.reset();
    this.#bar.dismiss();
  }
}
