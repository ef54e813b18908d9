import { Emitter } from "../../base/emitter.ts";
import { within } from "../../base/time-limits.ts";
import type { FieldPort, Sight } from "../editing/ports.ts";
import { HIDDEN } from "../editing/stand-in.ts";
import type { Caller } from "../tap/helper-link.ts";
import type { FieldCalls, FieldFacts } from "./protocol.ts";

const UNKNOWN: FieldFacts = { kind: "unknown", isStandIn: false, composes: false };
/** The thread itself gives up on each question sooner. */
const PATIENCE_MS = 1500;
const ASKING_AGAIN = { times: 3, afterMs: 100 };

/** What is known of the field that has the keyboard. */
export class FocusedField implements FieldPort {
  facts = UNKNOWN;
  /** The focus has gone into a password field, or out of one. */
  readonly moved = new Emitter();
  readonly #helper: () => Caller<FieldCalls>;
  readonly #isTerminal: () => boolean;
  #asking: Promise<void> = Promise.resolve();
  #isAskingDue = false;
  #unanswered = 0;

  constructor(helper: () => Caller<FieldCalls>, isTerminal: () => boolean) {
    this.#helper = helper;
    this.#isTerminal = isTerminal;
  }

  /** Resolves once `facts` is of this moment, or the app has had its time. */
  refresh(): Promise<void> {
    if (!this.#isAskingDue) this.#asking = this.#asking.then(() => this.#ask());
    this.#isAskingDue = true;
    return within(PATIENCE_MS, this.#asking);
  }

  isReadable(): boolean {
    return !["unknown", "unanswered"].includes(this.facts.kind) && !this.#isTerminal();
  }

  async look(reach: number): Promise<Sight | undefined> {
    if (this.facts.kind === "password") return HIDDEN;
    const helper = this.#helper();
    const seen = await within(PATIENCE_MS, helper.call("look", reach));
    if (!seen) return undefined;
    const { canReplace, ...sight } = seen;
    const { field } = sight;
    const replace: Sight["replace"] = (back, text) => helper.call("replace", { field, back, text });
    return {
      ...sight,
      placeCaret: (back) => helper.call("placeCaret", { field, back }),
      ...(canReplace && { replace }),
    };
  }

  async isStandIn(): Promise<boolean> {
    return this.facts.isStandIn;
  }

  async isOnItems(): Promise<boolean> {
    return this.facts.kind === "items";
  }

  async #ask(): Promise<void> {
    this.#isAskingDue = false;
    const wasPassword = this.facts.kind === "password";
    const facts = await this.#fetchFacts();
    this.#unanswered = facts.kind === "unanswered" ? this.#unanswered + 1 : 0;
    const asksAgain = this.#unanswered % (ASKING_AGAIN.times + 1) > 0;
    if (asksAgain) setTimeout(() => void this.refresh(), ASKING_AGAIN.afterMs).unref();
    // Silence is no sign that the focus has left a password field.
    if (!asksAgain || !wasPassword) this.facts = facts;
    if (wasPassword !== (this.facts.kind === "password")) this.moved.emit();
  }

  async #fetchFacts(): Promise<FieldFacts> {
    try {
      return await this.#helper().call("facts");
    } catch {
      // The thread is being started again.
      return UNKNOWN;
    }
  }
}
