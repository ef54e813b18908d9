import { codeOf, messageOf } from "@tabext/sdk";
import type { ActionService } from "../../contributions/actions/action-service.ts";
import type { Offer } from "../../contributions/actions/target.ts";
import type { Effects } from "../../extensions/frontend.ts";
import type { Desk } from "../desk.ts";
import { reportFailure } from "../setbacks.ts";
import { BarTarget, type Outcome } from "./target.ts";

/** An action that ends sooner shows no progress, which would only flicker. */
const PROGRESS_AFTER_MS = 150;

export type Work = (target: BarTarget) => Promise<void>;

export interface JobParts {
  actions: ActionService;
  /** What an action may do to the window that is in front now. */
  effectsFor(title: string): Effects;
}

/** An action that was chosen on the bar. It runs on when the user moves on, but pastes nothing. */
export class BarJob {
  readonly #desk: Desk;
  readonly #parts: JobParts;
  readonly #offer: Offer;
  readonly #target: BarTarget;
  readonly #cancel = new AbortController();
  #hasBar = true;
  #showProgress: () => void = () => undefined;
  #hideProgress: (() => void) | undefined;
  #isSlow = false;

  constructor(desk: Desk, parts: JobParts, offer: Offer) {
    this.#desk = desk;
    this.#parts = parts;
    this.#offer = offer;
    this.#target = new BarTarget(desk, {
      title: offer.title,
      editable: offer.facts.editable,
      signal: this.#cancel.signal,
      inApp: parts.effectsFor(offer.title),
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
      this.#hideProgress ??= this.#desk.presenter.showProgress(this.#offer.title, undefined, () =>
        this.cancel(),
      );
    };
    if (this.#isSlow) this.#showProgress();
  }

  /** Runs the action, or `work` in its name. Never rejects. Gives what to leave on the bar. */
  async run(showProgress: () => void, work?: Work): Promise<Outcome | undefined> {
    const { signal } = this.#cancel;
    const target = this.#target;
    this.#showProgress = showProgress;
    const timer = this.#desk.inbox.timer(PROGRESS_AFTER_MS, () => {
      this.#isSlow = true;
      this.#showProgress();
    });
    try {
      await target.readModifiers();
      await (work?.(target) ?? this.#parts.actions.run(this.#offer, target, signal));
      return target.outcome ?? (this.#offer.action.stayVisible ? "buttons" : undefined);
    } catch (error) {
      return signal.aborted || codeOf(error) === "cancelled" ? undefined : this.#report(error);
    } finally {
      clearTimeout(timer);
      this.#hideProgress?.();
    }
  }

  #report(error: unknown): Outcome | undefined {
    const { presenter } = this.#desk;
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
    const { presenter, frontend } = this.#desk;
    const call = {
      id: "sign-in",
      from: "window" as const,
      caller: undefined,
      paths: [],
      input: undefined,
    };
    try {
      const invocation = { frontend, effects: this.#parts.effectsFor(title) };
      await extension.call("commands.run", call, { invocation });
      presenter.notify({ severity: "success", title, message: "Signed in." });
    } catch (error) {
      reportFailure(presenter, error, { title, extension: extension.identifier });
    }
  }
}
