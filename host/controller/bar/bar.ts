import { codeOf, messageOf } from "@tabext/sdk";
import type { SelectedText } from "../../contributions/actions/selection.ts";
import { hasSubmenu, isRunnable, type Offer } from "../../contributions/actions/target.ts";
import {
  type Focus,
  type InputEvent,
  type KeyCombo,
  keyCombo,
  type Rectangle,
  sameCombo,
} from "../../engine/input.ts";
import { listsApp } from "../../engine/selection/apps.ts";
import { looksLikeSnippet } from "../../packages/snippet/marker.ts";
import { type Layer, reportFailure, type Stage } from "../stage.ts";
import { BarJob, type Work } from "./job.ts";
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

/** Installs a snippet through the consent dialog. Gives `undefined` when the user declines. */
export type InstallSnippet = (text: string) => Promise<{ manifest: { name: string } } | undefined>;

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
export class Bar implements Layer {
  readonly #stage: Stage;
  readonly #installSnippet: InstallSnippet;
  #showing: Showing | undefined;
  /** Changes whenever the bar closes, so that work for an earlier selection is dropped. */
  #turn = 0;

  constructor(stage: Stage, install: InstallSnippet) {
    this.#stage = stage;
    this.#installSnippet = install;
  }

  onSelection(pointer: Rectangle): void {
    if (this.#stage.host.configuration.settings.bar === "selection")
      void this.#open(pointer, false);
  }

  async openForKeyboard(): Promise<void> {
    await this.#open(await this.#stage.desktop.anchor(), true);
  }

  /** The user has turned the bar off for the app in front. */
  isExcluded(): boolean {
    const { desktop, host } = this.#stage;
    return listsApp(host.configuration.settings.bar_excluded_apps, desktop.focus()?.app);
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
    if (
      showing &&
      event.type === "key" &&
      event.intercepted &&
      this.wantedKeys().some((key) => sameCombo(key, event.combo))
    ) {
      this.#onKey(showing, event.combo);
      return true;
    }
    // The click that begins a selection may be reported as a change of field well after it.
    const window = showing ? showing.focus?.window : this.#stage.desktop.focus()?.window;
    const isSameWindow = event.type === "focus" && event.focus?.window === window;
    if (!isSameWindow) this.dismiss();
    return false;
  }

  dismiss(): void {
    this.#turn++;
    if (!this.#showing) return;
    this.#showing.job?.detach();
    this.#showing = undefined;
    this.#stage.presenter.hideBar();
    this.#stage.updateKeys();
  }

  async #open(anchor: Rectangle, forKeyboard: boolean): Promise<void> {
    this.dismiss();
    const turn = this.#turn;
    const { desktop, presenter } = this.#stage;
    const focus = desktop.focus();
    if (!presenter.available || this.isExcluded()) return;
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
      if (this.#stage.desktop.focus()?.window !== showing.focus?.window) return;
      this.#showing = showing;
      this.#draw(showing);
    };
    known = await this.#stage.host.actions.offer(showing.selected, (offers) => {
      known = offers;
      timer ??= setTimeout(draw, PATIENCE_MS);
    });
    clearTimeout(timer);
    draw();
    const opened = known.find(({ action }) => action.wantsInitialDisplay && hasSubmenu(action));
    if (opened) await this.#enter(showing, opened);
  }

  #draw(showing: Showing): void {
    if (showing !== this.#showing) return;
    const { menu, status, anchor } = showing;
    const view = status
      ? { buttons: [], selected: undefined, status: { type: status.type, text: status.text } }
      : menu.view();
    this.#stage.presenter.showBar(view, anchor, (id, secondary) => {
      if (showing !== this.#showing) return;
      if (id === "status") this.#pressStatus(showing);
      else this.#press(showing, menu.find(id), secondary);
    });
    this.#stage.updateKeys();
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
    void this.#run(showing, lastOffer, (stage) => stage.effects.paste({ text: preview }));
  }

  #press(showing: Showing, entry: BarMenu["selected"], secondary: boolean): void {
    if (entry === undefined || showing.job) return;
    if (typeof entry === "object") {
      const opensSubmenu = hasSubmenu(entry.action) && (secondary || !isRunnable(entry.action));
      if (opensSubmenu) void this.#enter(showing, entry);
      else if (!secondary) void this.#run(showing, entry);
    } else if (entry === "install") void this.#install(showing.selected.text);
    else {
      showing.menu[entry]();
      this.#draw(showing);
    }
  }

  async #enter(showing: Showing, offer: Offer): Promise<void> {
    try {
      showing.menu.enter(await this.#stage.host.actions.submenuOf(offer));
    } catch (error) {
      showing.status = { type: "failure", text: messageOf(error) };
    }
    this.#draw(showing);
  }

  async #run(showing: Showing, offer: Offer, work?: Work): Promise<void> {
    const job = new BarJob(this.#stage, offer);
    Object.assign(showing, { job, lastOffer: offer });
    this.#stage.updateKeys();
    const outcome = await job.run(() => {
      showing.status = { type: "working", text: offer.title };
      this.#draw(showing);
    }, work);
    showing.job = undefined;
    if (showing !== this.#showing) return;
    if (outcome === undefined) return this.dismiss();
    if (outcome === "buttons") return this.#open(showing.anchor, showing.forKeyboard);
    showing.status = outcome;
    this.#draw(showing);
    const staysToBeRead = outcome.type !== "success" && outcome.text !== undefined;
    if (!staysToBeRead)
      setTimeout(() => showing === this.#showing && this.dismiss(), FLASH_MS).unref();
  }

  async #install(text: string): Promise<void> {
    this.dismiss();
    try {
      const installed = await this.#installSnippet(text);
      if (installed) this.#notify("success", `${installed.manifest.name} is installed.`);
    } catch (error) {
      this.#notify("error", `The snippet cannot be installed. ${messageOf(error)}`);
    }
  }

  #notify(severity: "success" | "error", message: string): void {
    this.#stage.presenter.notify({ severity, title: "Tabext", message });
  }
}
