import type { Host } from "../app/host.ts";
import type { Emitter } from "../base/emitter.ts";
import type { Desktop, DesktopListener } from "../desktop/desktop.ts";
import type { Focus, InputEvent, Rectangle } from "../engine/input.ts";
import { fitsApp } from "../engine/search/item-index.ts";
import { offeredIn } from "../engine/search/shelf.ts";
import { Typing } from "../engine/typing/typing.ts";
import type { Effects, Frontend } from "../extensions/frontend.ts";
import { createEffects } from "./effects.ts";
import { Expander } from "./expander.ts";
import { Hotkeys } from "./hotkeys.ts";
import { KeyboardLoan } from "./keyboard-loan.ts";
import { Outbox } from "./outbox.ts";
import { pickFromPalette } from "./popup/palette.ts";
import { Popup } from "./popup/popup.ts";
import type { Presenter } from "./presenter.ts";
import { ProjectFollower } from "./project.ts";
import { type Layer, reportFailure, type Stage } from "./stage.ts";
import { createFrontend } from "./surface.ts";
import { WantedKeys } from "./wanted-keys.ts";

export interface ControllerOptions {
  host: Host;
  desktop: Desktop;
  presenter: Presenter;
  pause: { paused: boolean; changed: Emitter };
  onOutage(reason: string | undefined): void;
  /** Further layers, which see input first. */
  createLayers(stage: Stage): readonly Layer[];
}

/** Runs the engine on one desktop: every key comes in here, and every edit goes out from here. */
export class Controller implements DesktopListener {
  readonly #options: ControllerOptions;
  readonly #stage: Stage;
  readonly #typing: Typing;
  readonly #outbox: Outbox;
  readonly #expander: Expander;
  readonly #popup: Popup;
  readonly #hotkeys: Hotkeys;
  readonly #follower: ProjectFollower;
  readonly #layers: readonly Layer[];
  readonly #unsubscribe: readonly (() => void)[];
  readonly #loan: KeyboardLoan;
  readonly #wantedKeys: WantedKeys;
  /** Counts the user's keys, clicks and changes of focus. */
  #inputs = 0;
  #openForms = 0;

  constructor(options: ControllerOptions) {
    const { host, desktop, presenter } = options;
    const withKeyboard = this.#withKeyboard.bind(this);
    const withForm = this.#withForm.bind(this);
    this.#options = options;
    this.#loan = new KeyboardLoan(desktop);
    this.#wantedKeys = new WantedKeys(desktop);
    this.#stage = {
      host,
      desktop,
      presenter,
      withKeyboard,
      withForm,
      isFormOpen: () => this.#openForms > 0,
      frontend: createFrontend(desktop, presenter, { withKeyboard, withForm }),
      updateKeys: () => this.#updateKeys(),
      createEffects: (title) => this.#createEffects(title),
    };
    this.#typing = new Typing({
      trigger: () => host.configuration.trigger,
      abbreviations: () => host.catalog.abbreviations,
      isOffered: (entry) => offeredIn(host.catalog.sources, desktop.focus()?.app)(entry),
    });
    this.#follower = new ProjectFollower(host.projects);
    this.#outbox = new Outbox(this.#stage, this.#typing);
    this.#expander = new Expander(this.#stage, this.#typing, this.#outbox);
    this.#popup = new Popup(this.#stage, {
      typing: this.#typing,
      expander: this.#expander,
      outbox: this.#outbox,
      follower: this.#follower,
      replay: (event) => this.#handle(event, true),
    });
    this.#hotkeys = new Hotkeys(this.#stage);
    this.#layers = [
      ...options.createLayers(this.#stage),
      this.#popup,
      this.#expander,
      this.#hotkeys,
    ];

    const rebind = (): void => {
      this.#hotkeys.rebind();
      this.refresh();
    };
    this.#unsubscribe = [
      host.registry.changed.on(rebind),
      host.configuration.changed.on(rebind),
      options.pause.changed.on(() => this.refresh()),
    ];
  }

  get frontend(): Frontend {
    return this.#stage.frontend;
  }

  async start(): Promise<void> {
    const { desktop } = this.#options;
    this.#updateKeys();
    await desktop.start(this);
    this.refresh();
    void this.#follower.check(desktop.focus());
  }

  async stop(): Promise<void> {
    for (const unsubscribe of this.#unsubscribe) unsubscribe();
    this.#standDown();
    await this.#options.desktop.stop();
  }

  /** Takes in a change that may have suspended it, or woken it. */
  refresh(): void {
    if (this.#isSuspended()) this.#standDown();
    this.#updateKeys();
  }

  onInput(event: InputEvent): boolean {
    try {
      // Around a dialog the focus takes detours, so only where it ends up counts.
      if (this.#loan.isOut && event.type === "focus") {
        this.#loan.noteFocus();
        return false;
      }
      if (this.#loan.isOut) this.#loan.noteInput(event);
      if (this.#loan.isOut && this.#loan.hasStrayed) this.#typing.reset();
      if (event.type === "focus" && !this.#options.pause.paused)
        void this.#follower.check(event.focus);
      if (!this.#isSuspended()) return this.#handle(event);
      this.#inputs++;
      this.#standDown();
      return false;
    } catch (error) {
      // Whatever went wrong, the user's key must reach their app.
      this.#standDown();
      reportFailure(this.#options.presenter, error, { title: "Tabext" });
      return false;
    } finally {
      this.#outbox.flush();
      this.#updateKeys();
    }
  }

  onTitle(focus: Focus): void {
    if (!this.#options.pause.paused) void this.#follower.check(focus);
    this.refresh();
  }

  onSelection(pointer: Rectangle): void {
    if (this.#isSuspended()) return;
    for (const layer of this.#layers) layer.onSelection?.(pointer);
  }

  onOutage(reason: string | undefined): void {
    this.#standDown();
    this.#options.onOutage(reason);
  }

  #handle(event: InputEvent, isReplayed = false): boolean {
    let swallow = this.#layers.some((layer) => layer.onInput(event));
    if (!swallow) {
      this.#inputs++;
      const reaction = this.#typing.handle(event, isReplayed);
      swallow = reaction.swallow;
      if (reaction.undone) this.#expander.uncount(reaction.undone);
      for (const { claim, match } of reaction.fired) {
        const [choice] = match.candidates;
        if (choice)
          this.#expander.start({
            claim,
            choice,
            abbreviation: match.typed,
            separator: match.separator,
          });
      }
    }
    this.#popup.sync();
    return swallow;
  }

  #isSuspended(): boolean {
    const { host, desktop, pause } = this.#options;
    const focus = desktop.focus();
    return (
      pause.paused ||
      desktop.inPasswordField() ||
      fitsApp({ apps: host.configuration.settings.excluded_apps }, focus?.app) ||
      focus?.own === "library"
    );
  }

  #standDown(): void {
    this.#typing.reset();
    this.#popup.sync();
    for (const layer of this.#layers) layer.dismiss?.();
  }

  #updateKeys(): void {
    if (this.#isSuspended()) return this.#wantedKeys.set([]);
    // A hotkey may repeat until its dialog has the keyboard, which is not the user moving on.
    if (this.#loan.isOut) return this.#wantedKeys.set(this.#hotkeys.runningKeys());
    const keys = [...this.#layers, this.#typing].flatMap((part) => part.wantedKeys());
    const leadIn = Array.from(this.#options.host.configuration.trigger).at(-1);
    this.#wantedKeys.set(keys, leadIn);
  }

  #createEffects(title: string): Effects {
    const inputs = this.#inputs;
    return createEffects(this.#stage, {
      title,
      lastTyped: this.#typing.lastTyped,
      isUndisturbed: () => this.#inputs === inputs,
      openPalette: () => this.#openPalette(),
    });
  }

  async #withKeyboard<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#loan.begin();
    this.#updateKeys();
    try {
      return await work();
    } finally {
      await this.#loan.end();
      if (this.#loan.hasStrayed)
        this.onInput({ type: "focus", focus: this.#options.desktop.focus() });
      this.#updateKeys();
    }
  }

  async #withForm<Answers>(ask: () => Promise<Answers | undefined>): Promise<Answers | undefined> {
    const [bookmark, inputs] = [this.#typing.bookmark(), this.#inputs];
    this.#openForms++;
    try {
      return await this.#withKeyboard(async () => {
        const returnCaret = await this.#options.desktop.markCaret?.(bookmark.before);
        const answers = await ask();
        if (answers === undefined || !(await this.#loan.recall())) return answers;
        const isInPlace = async (): Promise<boolean> =>
          !this.#loan.isLenderTouched || (await returnCaret?.()) === true;
        if (bookmark.isLeft() && (await isInPlace())) {
          bookmark.restore();
          this.#inputs = inputs;
        }
        return answers;
      });
    } finally {
      this.#openForms--;
      this.#outbox.flush();
    }
  }

  async #openPalette(): Promise<void> {
    if (!this.#options.presenter.available) return;
    const claim = this.#typing.claimCaret();
    this.#popup.sync();
    const picking = this.#withKeyboard(() => pickFromPalette(this.#stage));
    this.#options.desktop.divertKeys?.("palette", picking);
    const picked = await picking;
    if (picked) this.#expander.start({ claim, ...picked });
    else this.#typing.release(claim);
    this.#updateKeys();
  }
}
