import { codeOf, messageOf } from "@tabext/sdk";
import type { Configuration } from "../../config/configuration.ts";
import type { SelectedText } from "../../contributions/actions/context.ts";
import { hasSubmenu, isRunnable, type Offer } from "../../contributions/actions/target.ts";
import {
  type Focus,
  type InputEvent,
  type KeyCombo,
  keyCombo,
  type Rectangle,
} from "../../engine/input.ts";
import { listsApp } from "../../engine/selection/fit.ts";
import type { PackageStore } from "../../install/store.ts";
import { looksLikeSnippet } from "../../packages/snippet/marker.ts";
import { installPackage } from "../../tasks/install.ts";
import { type Desk, keyAmong, type KeyTaker } from "../desk.ts";
import { reportFailure } from "../setbacks.ts";
import { BarJob, type JobParts, type Work } from "./job.ts";
import { BarMenu } from "./menu.ts";
import type { Outcome } from "./target.ts";

/** How long the bar waits for actions that code makes, before it appears without them. */
const PATIENCE_MS = 20;
/** How long a tick or a cross stays. */
const FLASH_MS = 900;

const ESCAPE = keyCombo("Escape");
const BACK_TAB = keyCombo("Tab", { shift: true });
const MENU_KEYS = [
  ESCAPE,
  BACK_TAB,
  ...["Left", "Right", "Up", "Down", "Tab", "Enter"].map((key) => keyCombo(key)),
];

export interface BarParts extends JobParts {
  configuration: Configuration;
  store: PackageStore;
}

/** The bar over one selection. */
interface Showing {
  anchor: Rectangle;
  focus: Focus | undefined;
  selected: SelectedText;
  menu: BarMenu;
  forKeyboard: boolean;
  job?: BarJob | undefined;
  status?: Exclude<Outcome, "buttons"> | undefined;
  /** The action that left the status. */
  lastOffer?: Offer;
}

/** The bar of actions over selected text. */
export class Bar implements KeyTaker {
  readonly #desk: Desk;
  readonly #parts: BarParts;
  #showing: Showing | undefined;
  /** Changes whenever the bar closes, so that work for an earlier selection is dropped. */
  #turn = 0;

  constructor(desk: Desk, parts: BarParts) {
    this.#desk = desk;
    this.#parts = parts;
  }

  onSelection(pointer: Rectangle): void {
    if (this.#parts.configuration.settings.bar === "selection") void this.#open(pointer, false);
  }

  openForKeyboard(): void {
    const { desktop, presenter, inbox } = this.#desk;
    inbox.when(
      desktop.anchor(),
      (anchor) => this.#open(anchor, true),
      (error) => reportFailure(presenter, error, { title: "Tabext" }),
    );
  }

  /** The user has not turned it off, for all apps or for the one in front. */
  isOn(): boolean {
    const { bar, bar_excluded_apps: excluded } = this.#parts.configuration.settings;
    return bar !== "off" && !listsApp(excluded, this.#desk.desktop.focus()?.app);
  }

  wantedKeys(): KeyCombo[] {
    const { job, status, forKeyboard } = this.#showing ?? {};
    if (job) return [ESCAPE];
    if (status) return forKeyboard && status.preview ? [ESCAPE, keyCombo("Enter")] : [];
    return forKeyboard ? MENU_KEYS : [];
  }

  /** Gives true for a key that the bar has used. Anything else that the user does closes it. */
  onInput(event: InputEvent): boolean {
    const showing = this.#showing;
    const combo = keyAmong(this.wantedKeys(), event);
    if (showing && combo) {
      this.#onKey(showing, combo);
      return true;
    }
    // The click that begins a selection may be reported as a change of field well after it.
    const window = showing ? showing.focus?.window : this.#desk.desktop.focus()?.window;
    const isSameWindow = event.type === "focus" && event.focus?.window === window;
    if (!isSameWindow) this.dismiss();
    return false;
  }

  dismiss(): void {
    this.#turn++;
    if (!this.#showing) return;
    this.#showing.job?.detach();
    this.#showing = undefined;
    this.#desk.presenter.hideBar();
  }

  async #open(anchor: Rectangle, forKeyboard: boolean): Promise<void> {
    this.dismiss();
    const turn = this.#turn;
    const { desktop, presenter } = this.#desk;
    const focus = desktop.focus();
    if (!presenter.available || !this.isOn()) return;
    try {
      const selection = await desktop.readSelection({ formatted: false });
      if (desktop.inPasswordField() || !(forKeyboard || selection?.text.trim())) return;
      const { text = "", editable = true, page } = selection ?? {};
      const selected = { text, editable, page, app: focus?.app };
      const menu = new BarMenu({ offersInstall: looksLikeSnippet(text), forKeyboard });
      await this.#fill({ anchor, focus, selected, menu, forKeyboard }, turn);
    } catch (error) {
      // Whoever selects a whole book with the mouse has not asked for the bar.
      if (forKeyboard || codeOf(error) !== "limit")
        reportFailure(presenter, error, { title: "Tabext" });
    }
  }

  async #fill(showing: Showing, turn: number): Promise<void> {
    let known: readonly Offer[] = [];
    let timer: NodeJS.Timeout | undefined;
    const draw = (): void => {
      timer = undefined;
      showing.menu.add(known);
      if (turn !== this.#turn || showing.menu.isEmpty) return;
      if (this.#desk.desktop.focus()?.window !== showing.focus?.window) return;
      this.#showing = showing;
      this.#draw(showing);
    };
    known = await this.#parts.actions.offer(showing.selected, (offers) => {
      known = offers;
      timer ??= this.#desk.inbox.timer(PATIENCE_MS, draw);
    });
    clearTimeout(timer);
    this.#desk.inbox.step(draw);
    const opened = known.find(({ action }) => action.wantsInitialDisplay && hasSubmenu(action));
    if (opened) this.#enter(showing, opened);
  }

  #draw(showing: Showing): void {
    if (showing !== this.#showing) return;
    const { menu, status, anchor } = showing;
    const view = status
      ? { buttons: [], selected: undefined, status: { type: status.type, text: status.text } }
      : menu.view();
    const onPress = this.#desk.inbox.gesture((id: string, secondary: boolean) => {
      if (showing !== this.#showing) return;
      if (id === "status") this.#pressStatus(showing);
      else this.#press(showing, menu.find(id), secondary);
    });
    this.#desk.presenter.showBar(view, anchor, onPress);
  }

  #onKey(showing: Showing, { key, shift }: KeyCombo): void {
    const { menu, job, status } = showing;
    if (key === "Escape" && !job) return this.dismiss();
    if (job ?? status) return this.#pressStatus(showing);
    if (key === "Enter" || key === "Down")
      return this.#press(showing, menu.selected, key === "Down");
    if (key === "Up") menu.back();
    else menu.move(key === "Left" || shift ? -1 : 1);
    this.#draw(showing);
  }

  #pressStatus(showing: Showing): void {
    const { job, status, lastOffer } = showing;
    job?.cancel();
    if (job || status?.preview === undefined || !lastOffer) return this.dismiss();
    const { preview } = status;
    this.#run(showing, lastOffer, (target) => target.effects.paste({ text: preview }));
  }

  #press(showing: Showing, entry: BarMenu["selected"], secondary: boolean): void {
    if (entry === undefined || showing.job) return;
    if (typeof entry === "object") {
      const opensSubmenu = hasSubmenu(entry.action) && (secondary || !isRunnable(entry.action));
      if (opensSubmenu) this.#enter(showing, entry);
      else if (!secondary) this.#run(showing, entry);
    } else if (entry === "install") void this.#install(showing.selected.text);
    else {
      showing.menu[entry]();
      this.#draw(showing);
    }
  }

  #enter(showing: Showing, offer: Offer): void {
    this.#desk.inbox.when(
      this.#parts.actions.submenuOf(offer),
      (submenu) => {
        showing.menu.enter(submenu);
        this.#draw(showing);
      },
      (error) => this.#show(showing, { type: "failure", text: messageOf(error) }),
    );
  }

  #show(showing: Showing, status: Showing["status"]): void {
    showing.status = status;
    this.#draw(showing);
  }

  #run(showing: Showing, offer: Offer, work?: Work): void {
    const job = new BarJob(this.#desk, this.#parts, offer);
    Object.assign(showing, { job, lastOffer: offer });
    this.#desk.inbox.when(
      job.run(() => this.#show(showing, { type: "working", text: offer.title }), work),
      (outcome) => this.#conclude(showing, outcome),
      () => this.#conclude(showing, undefined),
    );
  }

  #conclude(showing: Showing, outcome: Outcome | undefined): void {
    showing.job = undefined;
    if (showing !== this.#showing) return;
    if (outcome === undefined) return this.dismiss();
    if (outcome === "buttons") return void this.#open(showing.anchor, showing.forKeyboard);
    this.#show(showing, outcome);
    const staysToBeRead = outcome.type !== "success" && outcome.text !== undefined;
    if (!staysToBeRead)
      this.#desk.inbox.timer(FLASH_MS, () => showing === this.#showing && this.dismiss()).unref();
  }

  async #install(text: string): Promise<void> {
    const { consent } = this.#desk.frontend.dialogs;
    this.dismiss();
    try {
      const installed = await installPackage(
        this.#parts.store,
        { text },
        { consent, alwaysAsk: true },
      );
      if (installed) this.#notify("success", `${installed.manifest.name} is installed.`);
    } catch (error) {
      this.#notify("error", `The snippet cannot be installed. ${messageOf(error)}`);
    }
  }

  #notify(severity: "success" | "error", message: string): void {
    this.#desk.presenter.notify({ severity, title: "Tabext", message });
  }
}
