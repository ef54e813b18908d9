import { Emitter } from "../../base/emitter.ts";
import { within } from "../../base/time-limits.ts";
import type { FieldPort, Sight } from "../editing/ports.ts";
import { HIDDEN } from "../editing/stand-in.ts";
import type { Caller } from "../tap/helper-link.ts";
import type { FieldCalls, FieldFacts } from "./protocol.ts";

const UNKNOWN: FieldFacts = { kind: "unknown", isStandIn: false, composes: false };
/** The thread itself gives up on each question sooner. */
const PATIENCE_MS = 1500;

/** What is known of the field that has the keyboard. */
export class FocusedField implements FieldPort {
  facts = UNKNOWN;
  /** The focus has gone into a password field, or out of one. */
  readonly moved = new Emitter();
  readonly #helper: () => Caller<FieldCalls>;
  readonly #isTerminal: () => boolean;
  #asking: Promise<void> = Promise.resolve();
  #isAskingDue = false;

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
    return this.facts.kind !== "unknown" && !this.#isTerminal();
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
    try {
      this.facts = await this.#helper().call("facts");
    } catch {
      // The thread is being started again.
      this.facts = UNKNOWN;
    }
    if (wasPassword !== (this.facts.kind === "password")) this.moved.emit();
  }
}
