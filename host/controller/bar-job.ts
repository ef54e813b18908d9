import { codeOf, messageOf } from "@tabext/sdk";
import type { Focus, InputEvent } from "../engine/input.ts";
import type { ActionService } from "../extensions/actions/index.ts";
import type { Offer } from "../extensions/actions/stage.ts";
import type { Presenter } from "../extensions/presenter.ts";
import { BarStage, type Outcome, type StageContext } from "./bar-stage.ts";

/** An action that ends sooner shows no progress, which would only flicker. */
const PROGRESS_AFTER_MS = 150;

export type Work = (stage: BarStage) => Promise<void>;

export interface JobContext extends StageContext {
  actions: ActionService;
  presenter: Presenter;
}

/** An action that was chosen on the bar. It runs on when the user moves on, but pastes nothing. */
export class BarJob {
  readonly #context: JobContext;
  readonly #offer: Offer;
  readonly #focus: Focus | undefined;
  readonly #cancel = new AbortController();
  #stage: BarStage | undefined;
  #hasMovedOn = false;
  #hasBar = true;
  #removeProgress: (() => void) | undefined;

  constructor(context: JobContext, offer: Offer) {
    this.#context = context;
    this.#offer = offer;
    this.#focus = context.desktop.focus();
  }

  cancel(): void {
    this.#cancel.abort();
  }

  /** Whether an event means that the user has left the selection. */
  isLeftBy(event: InputEvent): boolean {
    if (event.type !== "focus" || event.focus?.window !== this.#focus?.window) return true;
    return !this.#stage?.hasPressedKeys;
  }

  /** The bar has gone, so progress moves to an indicator of its own. */
  detach(): void {
    if (!this.#hasBar) return;
    this.#hasBar = false;
    this.#hasMovedOn = true;
    this.#removeProgress = this.#context.presenter.showProgress(this.#offer.title, undefined, () =>
      this.cancel(),
    );
  }

  /** Runs the action, or `work` in its name. Never rejects. Gives what to leave on the bar. */
  async run(onSlow: () => void, work?: Work): Promise<Outcome | undefined> {
    const { signal } = this.#cancel;
    const timer = setTimeout(() => this.#hasBar && onSlow(), PROGRESS_AFTER_MS);
    try {
      const stage = await this.#createStage();
      await (work?.(stage) ?? this.#context.actions.run(this.#offer, stage, signal));
      return stage.outcome ?? (this.#offer.action.stayVisible ? "buttons" : undefined);
    } catch (error) {
      return signal.aborted || codeOf(error) === "cancelled" ? undefined : this.#report(error);
    } finally {
      clearTimeout(timer);
      this.#removeProgress?.();
    }
  }

  async #createStage(): Promise<BarStage> {
    const { desktop } = this.#context;
    const { shift, control, alt, meta } = await desktop.heldModifiers();
    this.#stage = new BarStage(this.#context, {
      title: this.#offer.title,
      editable: this.#offer.facts.editable,
      modifiers: { shift, control, option: alt, command: meta },
      signal: this.#cancel.signal,
      hasMovedOn: () => this.#hasMovedOn || desktop.focus()?.window !== this.#focus?.window,
      hasBar: () => this.#hasBar,
    });
    return this.#stage;
  }

  #report(error: unknown): Outcome | undefined {
    const { dialogs } = this.#context.surface;
    const { extension, title } = this.#offer;
    const message = messageOf(error);
    const needsSettings = codeOf(error) === "settings";
    if (this.#hasBar && !needsSettings) return { type: "failure", text: message };

    const canSignIn =
      needsSettings && extension.package.manifest.commands.some(({ id }) => id === "sign-in");
    const button = canSignIn ? { label: "Sign in", run: () => void this.#signIn() } : undefined;
    dialogs.notify({ severity: "error", title, message, button });
    if (needsSettings) dialogs.openWindow({ page: "extensions", extension: extension.identifier });
    return undefined;
  }

  async #signIn(): Promise<void> {
    const { extension, title } = this.#offer;
    const { dialogs } = this.#context.surface;
    const call = {
      id: "sign-in",
      from: "window" as const,
      caller: undefined,
      paths: [],
      input: undefined,
    };
    try {
      await extension.call("commands.run", call, { invocation: this.#stage });
      dialogs.notify({ severity: "success", title, message: "Signed in." });
    } catch (error) {
      dialogs.notify({ severity: "error", title, message: messageOf(error) });
    }
  }
}
