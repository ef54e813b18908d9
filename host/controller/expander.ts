import { TabextError } from "@tabext/sdk";
import { Emitter } from "../base/emitter.ts";
import { Expansion } from "../contributions/macros/expansion.ts";
import { MacroError } from "../contributions/macros/macro-runner.ts";
import { rowOf } from "../contributions/usage.ts";
import {
  type EditStep,
  type Focus,
  type InputEvent,
  type KeyCombo,
  sameCombo,
} from "../engine/input.ts";
import { parseKeyCombo } from "../engine/key-combo.ts";
import { toSteps, toText } from "../engine/templates/pieces.ts";
import type { Answers, Rendered } from "../engine/templates/render.ts";
import type { Candidate } from "../engine/typing/abbreviations.ts";
import type { Claim } from "../engine/typing/line.ts";
import type { Typing } from "../engine/typing/typing.ts";
import { os } from "../os/current.ts";
import type { Outbox } from "./outbox.ts";
import { type Layer, offerInstead, reportFailure, type Stage } from "./stage.ts";
import { ESCAPE, Waiting } from "./waiting.ts";

/** How long text typed behind an expansion is still erased and typed again after it. */
export const GRACE_MS = { costly: 400, other: 5000 };

/** An expansion that the user has asked for. */
export interface Order {
  claim: Claim;
  /** A promise when the search has yet to finish. It may find nothing. */
  choice: Candidate | Promise<Candidate | undefined>;
  /** The abbreviation as typed, when that is what fired. */
  abbreviation?: string | undefined;
  separator?: string | undefined;
  /** What was typed for it outside the app, in the palette. */
  query?: string | undefined;
  /** The key that accepted. It goes to the app after all if nothing is found. */
  key?: KeyCombo | undefined;
}

interface Job extends Order {
  focus: Focus | undefined;
  expansion?: Expansion;
  waiting?: Waiting | undefined;
  isCancelled?: boolean;
}

/** Takes each expansion from its claim to the text in the app, in the order in which they fired. */
export class Expander implements Layer {
  readonly #stage: Stage;
  readonly #typing: Typing;
  readonly #outbox: Outbox;
  readonly #jobs = new Set<Job>();
  /** A job has ended or let its text go, so it may be another's turn. */
  readonly #advanced = new Emitter();
  readonly #uncounters = new WeakMap<Claim, () => void>();

  constructor(stage: Stage, typing: Typing, outbox: Outbox) {
    this.#stage = stage;
    this.#typing = typing;
    this.#outbox = outbox;
  }

  wantedKeys(): readonly KeyCombo[] {
    return this.#waiting().length > 0 ? [ESCAPE] : [];
  }

  onInput(event: InputEvent): boolean {
    const waiting = this.#waiting();
    if (event.type === "key" && event.intercepted && sameCombo(event.combo, ESCAPE)) {
      for (const job of waiting) this.#cancel(job);
      return waiting.length > 0;
    }
    for (const job of waiting) if (job.waiting?.isOverdue) this.#letGo(job);
    return false;
  }

  start(order: Order): void {
    const job: Job = { ...order, focus: this.#stage.desktop.focus() };
    try {
      // Plain text goes in before the next key can, so nothing has to be typed again.
      if (!(job.choice instanceof Promise) && this.#isNext(job)) {
        const rendered = this.#begin(job, job.choice).renderNow();
        if (rendered) return this.#deliver(job, job.choice, rendered);
      }
    } catch (error) {
      return this.#fail(job, error);
    }
    this.#jobs.add(job);
    void this.#run(job)
      .catch((error: unknown) => this.#fail(job, error))
      .finally(() => {
        job.waiting?.end();
        this.#jobs.delete(job);
        this.#advanced.emit();
        this.#stage.updateKeys();
      });
  }

  /** An expansion that the user has undone was of no use to them. */
  uncount(claim: Claim): void {
    this.#uncounters.get(claim)?.();
  }

  #waiting(): Job[] {
    return [...this.#jobs].filter((job) => job.waiting !== undefined && !job.isCancelled);
  }

  /** No earlier job's text is still to come. */
  #isNext(job: Job): boolean {
    const first = [...this.#jobs].find((each) => each === job || this.#typing.holds(each.claim));
    return first === undefined || first === job;
  }

  #begin(job: Job, candidate: Candidate): Expansion {
    const { host, frontend } = this.#stage;
    job.expansion = new Expansion(host, candidate, {
      frontend,
      app: job.focus?.app,
      typed: job.abbreviation,
    });
    job.expansion.begin();
    return job.expansion;
  }

  async #run(job: Job): Promise<void> {
    if (job.choice instanceof Promise) this.#wait(job, "Searching", GRACE_MS.other);
    const candidate = await job.choice;
    if (job.isCancelled) return;
    if (candidate === undefined) return this.#letGo(job, job.key);

    const { item, source } = candidate.entry;
    const title = item.label ?? item.key;
    const expansion = job.expansion ?? this.#begin(job, candidate);
    this.#wait(job, title, GRACE_MS.other);
    const asking = this.#ask(job, expansion, { title, from: source.title });
    if (expansion.mayAsk) this.#stage.desktop.divertKeys?.("form", asking);
    const answers = await asking;
    this.#wait(job, title, expansion.isCostly ? GRACE_MS.costly : GRACE_MS.other);
    const rendered = await expansion.render(answers);

    while (!this.#isNext(job)) await this.#advanced.next();
    if (!job.isCancelled) this.#deliver(job, candidate, rendered);
  }

  #wait(job: Job, title: string, graceMs: number): void {
    job.waiting?.end();
    job.waiting = new Waiting(this.#stage, {
      title,
      graceMs,
      cancel: () => this.#cancel(job),
      onOverdue: () => {
        if (this.#typing.hasTypedOn(job.claim, job.separator ?? "")) this.#letGo(job);
      },
    });
    this.#stage.updateKeys();
  }

  async #ask(
    job: Job,
    expansion: Expansion,
    names: { title: string; from: string },
  ): Promise<Answers> {
    const fields = await expansion.fields();
    if (fields.length === 0) return new Map();
    job.waiting?.end();
    job.waiting = undefined;

    const { desktop, frontend, presenter } = this.#stage;
    const anchor = await desktop.anchor();
    // These keys were quicker than the form, and reached the app.
    const takesText = presenter.available && fields[0]?.type !== "choice";
    const typedAhead = takesText ? this.#typing.takeTypedOn(job.claim, job.separator) : "";
    const toAnswers = (values: Record<string, string>): Answers => new Map(Object.entries(values));
    const values = await frontend.dialogs.prompt({
      ...names,
      fields,
      anchor,
      typedAhead,
      preview: async (current) => (await expansion.preview(toAnswers(current))).text,
    });
    if (values === undefined) throw new TabextError("cancelled", "The form was cancelled.");
    return toAnswers(values);
  }

  #deliver(job: Job, { entry }: Candidate, { pieces, warnings }: Rendered): void {
    const { host, desktop, presenter } = this.#stage;
    const title = entry.item.label ?? entry.item.key;
    const text = toText(pieces, () => "");
    const isUrl = entry.item.url !== undefined;
    const steps: EditStep[] = isUrl
      ? []
      : toSteps(pieces, (combo) => parseKeyCombo(combo, os.commandKey));

    if (this.#typing.holds(job.claim) && desktop.focus()?.window === job.focus?.window) {
      this.#typing.fulfil(job.claim, steps, job.separator);
      const typed = job.query ?? job.claim.typed;
      const uncount = host.usage.record({ ...rowOf(entry), typed, text }, job.focus?.app);
      this.#uncounters.set(job.claim, uncount);
      const result = isUrl ? { text: undefined } : { text, onLost: uncount };
      this.#outbox.send({ title, item: entry.item, ...result });
    } else {
      this.#letGo(job);
      if (!isUrl) offerInstead(presenter, { title, text });
    }
    if (warnings.length > 0)
      presenter.notify({ severity: "warning", title, message: warnings.join("\n") });
    if (isUrl) void this.#open(text, title);
  }

  /** Waits its turn behind the edit, since the browser will take the keyboard. */
  async #open(url: string, title: string): Promise<void> {
    const { desktop, presenter } = this.#stage;
    try {
      await desktop.edit(() => undefined);
      await desktop.open(url);
    } catch (error) {
      reportFailure(presenter, error, { title });
    }
  }

  /** Leaves the typed text as it is, and lets any key that was held back through. */
  #letGo(job: Job, key?: KeyCombo): void {
    if (!this.#typing.holds(job.claim)) return;
    this.#typing.release(job.claim, key);
    this.#outbox.flush();
    this.#advanced.emit();
    this.#stage.updateKeys();
  }

  #cancel(job: Job): void {
    job.isCancelled = true;
    job.expansion?.cancel();
    job.waiting?.end();
    this.#letGo(job);
    this.#stage.updateKeys();
  }

  #fail(job: Job, error: unknown): void {
    this.#letGo(job);
    if (job.isCancelled) return;
    const extension = error instanceof MacroError ? error.extension : undefined;
    reportFailure(this.#stage.presenter, error, { title: "Nothing was inserted", extension });
  }
}
