import { Emitter } from "../../base/emitter.ts";
import type { Focus } from "../../engine/input.ts";
import { markIfOwn } from "../own-windows.ts";
import type { Front } from "./protocol.ts";

/** macOS does not say when Secure Input ends, so we look while it is on. */
const SECURE_INPUT_CHECK_MS = 1000;
/** Typing a password takes a few seconds, and is no news. */
const SECURE_INPUT_GRACE_MS = 10_000;

/** Which window and field have the keyboard, and whether Secure Input hides it from us. */
export class FrontTracker {
  readonly moved = new Emitter<Focus | undefined>();
  readonly retitled = new Emitter<Focus>();
  /** The app that keeps Secure Input on outside a password field, and then `undefined`. */
  readonly blocked = new Emitter<string | undefined>();
  readonly #ask: () => Promise<Front>;
  #current: Front = { isPassword: false, isObserved: false };
  #lastField: string | undefined;
  #secureSince: number | undefined;
  #blocker: string | undefined;
  #timer: NodeJS.Timeout | undefined;
  #looking: Promise<void> | undefined;

  constructor(ask: () => Promise<Front>) {
    this.#ask = ask;
  }

  get current(): Front {
    return this.#current;
  }

  /** Asks afresh. With no answer, the last one stands. */
  look(): Promise<void> {
    this.#looking ??= this.#ask()
      .then((front) => this.update(front))
      .catch(() => undefined)
      .finally(() => (this.#looking = undefined));
    return this.#looking;
  }

  update(found: Front): void {
    const front = found.focus ? { ...found, focus: markIfOwn(found.focus, "title") } : found;
    if (front.focus?.own === "panel") return;
    const before = this.#current;
    // A list of suggestions takes the focus from its field while the user goes on typing there.
    const isOtherField = front.field !== undefined && front.field !== this.#lastField;
    this.#current = front;
    this.#lastField = front.field ?? this.#lastField;
    this.#followSecureInput(front);
    const hasMoved =
      isOtherField ||
      front.focus?.window !== before.focus?.window ||
      front.isPassword !== before.isPassword ||
      front.secureInputOwner !== before.secureInputOwner;
    if (hasMoved) this.moved.emit(front.focus);
    else if (front.focus && front.focus.title !== before.focus?.title)
      this.retitled.emit(front.focus);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #followSecureInput({ secureInputOwner: owner, isPassword }: Front): void {
    clearTimeout(this.#timer);
    if (owner !== undefined) {
      this.#timer = setTimeout(() => this.look(), SECURE_INPUT_CHECK_MS).unref();
    }
    const now = Date.now();
    this.#secureSince = owner === undefined || isPassword ? undefined : (this.#secureSince ?? now);
    const blocker = now - (this.#secureSince ?? now) >= SECURE_INPUT_GRACE_MS ? owner : undefined;
    if (blocker === this.#blocker) return;
    this.#blocker = blocker;
    this.blocked.emit(blocker);
  }
}
