import { TabextError } from "@tabext/sdk";
import { Expansion } from "../contributions/macros/expansion.ts";
import { MacroError, type MacroParts } from "../contributions/macros/macro-runner.ts";
import { rowOf, type Usage } from "../contributions/usage.ts";
import {
  type EditStep,
  type Focus,
  type InputEvent,
  type KeyCombo,
  keyCombo,
} from "../engine/input.ts";
import { parseKeyCombo } from "../engine/key-combo.ts";
import type { Entry } from "../engine/search/item-index.ts";
import { toSteps, toText } from "../engine/templates/pieces.ts";
import type { Answers, Rendered } from "../engine/templates/render.ts";
import type { Candidate } from "../engine/typing/abbreviations.ts";
import type { Claim } from "../engine/typing/line.ts";
import type { Typing } from "../engine/typing/typing.ts";
import type { FormRequest } from "../extensions/dialogs.ts";
import { os } from "../os/current.ts";
import { type Desk, keyAmong, type KeyTaker } from "./desk.ts";
import type { KeyboardLoan } from "./keyboard-loan.ts";
import type { Outbox } from "./outbox.ts";
import { offerInstead, reportFailure } from "./setbacks.ts";
import { Waiting } from "./waiting.ts";

/** How long text typed behind an expansion is still erased and typed again after it. */
export const GRACE_MS = { costly: 400, other: 5000 };
const ESCAPE = [keyCombo("Escape")];

/** An expansion that the user has asked for. */
export interface Order {
  claim: Claim;
  /** The abbreviation as typed, when that is what fired. */
  abbreviation?: string | undefined;
  separator?: string | undefined;
  /** What was typed for it outside the app, in the palette. */
  query?: string | undefined;
  /** The key that accepted. It goes to the app after all if nothing is found. */
  key?: KeyCombo | undefined;
}

export interface Job extends Order {
  focus: Focus | undefined;
  expansion?: Expansion;
  waiting?: Waiting | undefined;
  /** Its text is ready, and waits for that of the jobs before it. */
  result?: { entry: Entry; rendered: Rendered };
}

interface ExpanderParts extends MacroParts {
  usage: Usage;
  typing: Typing;
  outbox: Outbox;
  loan: KeyboardLoan;
}

/** Takes each expansion from its claim to the text in the app, in the order in which they fired. */
export class Expander implements KeyTaker {
  readonly #desk: Desk;
  readonly #parts: ExpanderParts;
  readonly #typing: Typing;
  readonly #jobs = new Set<Job>();
  readonly #endedBehindForm: Job[] = [];
  readonly #uncounters = new WeakMap<Claim, () => void>();

  constructor(desk: Desk, parts: ExpanderParts) {
    this.#desk = desk;
    this.#parts = parts;
    this.#typing = parts.typing;
  }

  wantedKeys(): readonly KeyCombo[] {
    return this.#waiting().length > 0 ? ESCAPE : [];
  }

  onInput(event: InputEvent): boolean {
    const waiting = this.#waiting();
    if (keyAmong(ESCAPE, event)) {
      for (const job of waiting) this.#cancel(job);
      return waiting.length > 0;
    }
    for (const job of waiting) if (job.waiting?.isOverdue) this.#letGo(job);
    return false;
  }

  /** Without a candidate, the search has yet to finish, and {@link choose} must follow. */
  start(order: Order, candidate: Candidate | undefined): Job {
    const job: Job = { ...order, focus: this.#desk.desktop.focus() };
    this.#jobs.add(job);
    if (candidate) this.choose(job, candidate);
    else this.#wait(job, "Searching", GRACE_MS.other);
    return job;
  }

  /** Gives a job its item, or says that there is none. */
  choose(job: Job, candidate: Candidate | undefined): void {
    if (!this.#jobs.has(job)) return;
    if (candidate === undefined) return this.#end(job, job.key);
    try {
      this.#expand(job, candidate);
    } catch (error) {
      this.fail(job, error);
    }
  }

  /** Fulfils the claims whose text is ready, unless an earlier one's is still to come. */
  deliverDue(): void {
    // An answered form brings back the claims as they were when it opened.
    if (this.#parts.loan.isFormOpen) return;
    for (const job of this.#endedBehindForm.splice(0)) this.#letGo(job);
    for (const job of this.#jobs) {
      try {
        if (job.result && this.#isNext(job))
          this.#deliver(job, job.result.entry, job.result.rendered);
      } catch (error) {
        this.fail(job, error);
      }
    }
  }

  fail(job: Job, error: unknown): void {
    if (!this.#jobs.has(job)) return;
    this.#end(job);
    const extension = error instanceof MacroError ? error.extension : undefined;
    reportFailure(this.#desk.presenter, error, { title: "Nothing was inserted", extension });
  }

  /** An expansion that the user has undone was of no use to them. */
  uncount(claim: Claim): void {
    this.#uncounters.get(claim)?.();
  }

  #waiting(): Job[] {
    return [...this.#jobs].filter((job) => job.waiting !== undefined);
  }

  /** No earlier job's text is still to come. */
  #isNext(job: Job): boolean {
    const first = [...this.#jobs].find((each) => each === job || this.#typing.holds(each.claim));
    return first === undefined || first === job;
  }

  #expand(job: Job, candidate: Candidate): void {
    const { desktop, frontend } = this.#desk;
    const { entry } = candidate;
    const circumstances = { frontend, app: job.focus?.app, typed: job.abbreviation };
    const expansion = (job.expansion = new Expansion(this.#parts, candidate, circumstances));
    expansion.begin();
    const ready = (rendered: Rendered): void => void (job.result = { entry, rendered });
    const plain = expansion.renderNow();
    if (plain) ready(plain);
    // Plain text goes in before the next key can, so nothing has to be typed again.
    if (plain && this.#isNext(job)) return this.#deliver(job, entry, plain);

    const title = entry.item.label ?? entry.item.key;
    this.#wait(job, title, GRACE_MS.other);
    if (plain) return;
    const asking = this.#ask(job, expansion, { title, from: entry.source.title });
    if (expansion.mayAsk) desktop.divertKeys?.("form", asking);
    this.#after(job, asking, (answers) => {
      this.#wait(job, title, expansion.isCostly ? GRACE_MS.costly : GRACE_MS.other);
      this.#after(job, expansion.render(answers), ready);
    });
  }

  /** Takes a job's next step once some work is done, unless it has been cancelled. */
  #after<Value>(job: Job, work: Promise<Value>, next: (value: Value) => void): void {
    this.#desk.inbox.when(
      work,
      (value) => this.#jobs.has(job) && next(value),
      (error) => this.fail(job, error),
    );
  }

  #wait(job: Job, title: string, graceMs: number): void {
    job.waiting?.end();
    job.waiting = new Waiting(this.#desk, {
      title,
      graceMs,
      cancel: () => this.#cancel(job),
      onOverdue: () => {
        if (this.#typing.hasTypedOn(job.claim, job.separator ?? "")) this.#letGo(job);
      },
    });
  }

  async #ask(
    job: Job,
    expansion: Expansion,
    names: { title: string; from: string },
  ): Promise<Answers> {
    const fields = await expansion.fields();
    if (fields.length === 0 || !this.#jobs.has(job)) return new Map();
    const { desktop, frontend, presenter, inbox } = this.#desk;
    inbox.step(() => this.#stopWaiting(job));

    const anchor = await desktop.anchor();
    const toAnswers = (values: Record<string, string>): Answers => new Map(Object.entries(values));
    const preview: FormRequest["preview"] = async (current) =>
      (await expansion.preview(toAnswers(current))).text;
    const values = await inbox.step(() => {
      // These keys were quicker than the form, and reached the app.
      const takesText = presenter.canAsk && fields[0]?.type !== "choice";
      const typedAhead = takesText ? this.#typing.takeTypedOn(job.claim, job.separator) : "";
      return frontend.dialogs.prompt({ ...names, fields, anchor, typedAhead, preview });
    });
    if (values === undefined) throw new TabextError("cancelled", "The form was cancelled.");
    return toAnswers(values);
  }

  #deliver(job: Job, entry: Entry, { pieces, warnings }: Rendered): void {
    const { desktop, presenter } = this.#desk;
    const title = entry.item.label ?? entry.item.key;
    const text = toText(pieces, () => "");
    const isUrl = entry.item.url !== undefined;
    const steps: EditStep[] = isUrl
      ? []
      : toSteps(pieces, (combo) => parseKeyCombo(combo, os.commandKey));

    if (this.#typing.holds(job.claim) && desktop.focus()?.window === job.focus?.window) {
      this.#typing.fulfil(job.claim, steps, job.separator);
      const typed = job.query ?? job.claim.typed;
      const uncount = this.#parts.usage.record({ ...rowOf(entry), typed, text }, job.focus?.app);
      this.#uncounters.set(job.claim, uncount);
      const result = isUrl ? { text: undefined } : { text, onLost: uncount };
      this.#parts.outbox.send({ title, item: entry.item, ...result });
    } else {
      this.#letGo(job);
      if (!isUrl) offerInstead(presenter, { title, text });
    }
    if (warnings.length > 0)
      presenter.notify({ severity: "warning", title, message: warnings.join("\n") });
    if (isUrl) void this.#open(text, title);
    this.#forget(job);
  }

  /** Waits its turn behind the edit, since the browser will take the keyboard. */
  async #open(url: string, title: string): Promise<void> {
    const { desktop, presenter } = this.#desk;
    try {
      this.#parts.outbox.flush();
      await desktop.edit(() => undefined);
      await desktop.open(url);
    } catch (error) {
      reportFailure(presenter, error, { title });
    }
  }

  /** Leaves the typed text as it is, and lets any key that was held back through. */
  #letGo(job: Job, key?: KeyCombo): void {
    if (this.#typing.holds(job.claim)) this.#typing.release(job.claim, key);
  }

  #stopWaiting(job: Job): void {
    job.waiting?.end();
    job.waiting = undefined;
  }

  #cancel(job: Job): void {
    job.expansion?.cancel();
    this.#end(job);
  }

  /** Ends a job that inserts nothing. */
  #end(job: Job, key?: KeyCombo): void {
    this.#letGo(job, key);
    this.#forget(job);
  }

  #forget(job: Job): void {
    this.#stopWaiting(job);
    this.#jobs.delete(job);
    if (this.#parts.loan.isFormOpen) this.#endedBehindForm.push(job);
  }
}
