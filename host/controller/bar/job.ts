import { codeOf, messageOf } from "@tabext/sdk";
import type { Offer } from "../../contributions/actions/target.ts";
import { reportFailure, type Stage } from "../stage.ts";
import { BarTarget, type Outcome } from "./target.ts";

/** An action that ends sooner shows no progress, which would only flicker. */
const PROGRESS_AFTER_MS = 150;

export type Work = (stage: BarTarget) => Promise<void>;

/** An action that was chosen on the bar. It runs on when the user moves on, but pastes nothing. */
export class BarJob {
  readonly #stage: Stage;
  readonly #offer: Offer;
  readonly #actionStage: BarTarget;
  readonly #cancel = new AbortController();
  #hasBar = true;
  #showProgress: () => void = () => undefined;
  #hideProgress: (() => void) | undefined;
  #isSlow = false;

  constructor(stage: Stage, offer: Offer) {
    this.#stage = stage;
    this.#offer = offer;
    this.#actionStage = new BarTarget(stage, {
      title: offer.title,
      editable: offer.facts.editable,
      signal: this.#cancel.signal,
      hasBar: () => this.#hasBar,
    });
  }

  cancel(): void {
    this.#cancel.abort();
  }

  /** The bar has gone, so progress moves to an indicator of its own. */
  detach(): void {
    this.#hasBar = false;
    this.#showProgress = () => undefined;
    if (this.#cancel.signal.aborted) return;
    this.#showProgress = () => {
      this.#hideProgress ??= this.#stage.presenter.showProgress(this.#offer.title, undefined, () =>
        this.cancel(),
      );
    };
    if (this.#isSlow) this.#showProgress();
  }

  /** Runs the action, or `work` in its name. Never rejects. Gives what to leave on the bar. */
  async run(showProgress: () => void, work?: Work): Promise<Outcome | undefined> {
    const { signal } = this.#cancel;
    const stage = this.#actionStage;
    this.#showProgress = showProgress;
    const timer = setTimeout(() => {
      this.#isSlow = true;
      this.#showProgress();
    }, PROGRESS_AFTER_MS);
    try {
      await stage.readModifiers();
      await (work?.(stage) ?? this.#stage.host.actions.run(this.#offer, stage, signal));
      return stage.outcome ?? (this.#offer.action.stayVisible ? "buttons" : undefined);
    } catch (error) {
      return signal.aborted || codeOf(error) === "cancelled" ? undefined : this.#report(error);
    } finally {
      clearTimeout(timer);
      this.#hideProgress?.();
    }
  }

  #report(error: unknown): Outcome | undefined {
    const { presenter } = this.#stage;
    const { extension, title } = this.#offer;
    const message = messageOf(error);
    const needsSettings = codeOf(error) === "settings";
    if (this.#hasBar && !needsSettings) return { type: "failure", text: message };

    const { commands } = extension.package.manifest;
    const canSignIn = needsSettings && commands.some(({ id }) => id === "sign-in");
    const button = canSignIn ? { label: "Sign in", run: () => void this.#signIn() } : undefined;
    presenter.notify({ severity: "error", title, message, button });
    if (needsSettings && !canSignIn)
      presenter.openWindow({ page: "extensions", extension: extension.identifier });
    return undefined;
  }

  async #signIn(): Promise<void> {
    const { extension, title } = this.#offer;
    const { presenter, frontend } = this.#stage;
    const call = {
      id: "sign-in",
      from: "window" as const,
      caller: undefined,
      paths: [],
      input: undefined,
    };
    try {
      const invocation = { frontend, effects: this.#stage.createEffects(title) };
      await extension.call("commands.run", call, { invocation });
      presenter.notify({ severity: "success", title, message: "Signed in." });
    } catch (error) {
      reportFailure(presenter, error, { title, extension: extension.identifier });
    }
  }
}
