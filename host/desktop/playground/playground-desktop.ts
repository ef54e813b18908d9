import type { RichText } from "@tabext/sdk";
import {
  type Edit,
  type EditOutcome,
  type EditStep,
  type Focus,
  includesCombo,
  type KeyCombo,
  keyCombo,
  type Modifiers,
  type Rectangle,
} from "../../engine/input.ts";
import type { Capability, Desktop, DesktopListener, Interception, Selection } from "../desktop.ts";
import type { FieldCommand, FieldReport, FieldState } from "./messages.ts";

const FIELD: Focus = {
  window: "playground",
  app: { id: "playground", name: "Playground" },
  title: "Playground",
  pid: undefined,
};

const GONE: FieldState = { text: "", selection: "", caret: { x: 0, y: 0, width: 0, height: 0 } };

/** The real desktop, where there is one, lends its clipboard and opens URLs. */
export type Neighbour = Pick<Desktop, "readClipboard" | "writeClipboard" | "open">;

/** A desktop with one app: a text field on a page. The host orders all that reaches the field. */
export class PlaygroundDesktop implements Desktop {
  readonly #send: (command: FieldCommand) => void;
  readonly #neighbour: Neighbour | undefined;
  readonly #questions = new Map<number, (state: FieldState) => void>();
  /** Reports that have yet to be handled. Each waits for the edits that came before it. */
  readonly #reports: FieldReport[] = [];
  #listener: DesktopListener | undefined;
  #intercepted: readonly KeyCombo[] = [];
  #clipboard: RichText = { text: "" };
  #isFocused = false;
  #isDraining = false;
  #isStopped = false;
  #lastQuestion = 0;

  constructor(send: (command: FieldCommand) => void, neighbour?: Neighbour) {
    this.#send = send;
    this.#neighbour = neighbour;
  }

  async start(listener: DesktopListener): Promise<void> {
    this.#listener = listener;
    void this.#drain();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#listener = undefined;
    for (const answer of this.#questions.values()) answer(GONE);
  }

  async capabilities(): Promise<Capability[]> {
    return [{ name: "Playground", works: true, detail: "A text field in the library window." }];
  }

  /** Takes what the page says. */
  receive(report: FieldReport): void {
    if (report.type === "state") {
      this.#questions.get(report.id)?.(report.state);
      this.#questions.delete(report.id);
      return;
    }
    this.#reports.push(report);
    void this.#drain();
  }

  intercept({ keys }: Interception): void {
    this.#intercepted = keys;
    this.#send({ type: "intercept", keys });
  }

  async edit(plan: () => Edit | undefined): Promise<EditOutcome> {
    // The listener may be in the middle of a key.
    await Promise.resolve();
    const edit = plan();
    if (edit) this.#send({ type: "edit", edit });
    return "made";
  }

  focus(): Focus | undefined {
    return this.#isFocused ? FIELD : undefined;
  }

  async refocus(): Promise<boolean> {
    this.#send({ type: "focus" });
    return !this.#isStopped;
  }

  inPasswordField(): boolean {
    return false;
  }

  async anchor(): Promise<Rectangle> {
    return (await this.#describe()).caret;
  }

  async heldModifiers(): Promise<Modifiers> {
    return { shift: false, control: false, alt: false, meta: false };
  }

  async readClipboard(): Promise<RichText> {
    return this.#neighbour?.readClipboard() ?? this.#clipboard;
  }

  async writeClipboard(content: RichText): Promise<void> {
    if (this.#neighbour) return this.#neighbour.writeClipboard(content);
    this.#clipboard = content;
    this.#send({ type: "copy", text: content.text });
  }

  async readSelection(): Promise<Selection | undefined> {
    const { selection } = await this.#describe();
    return selection ? { text: selection, editable: true } : undefined;
  }

  async perform(command: "cut" | "copy" | "paste" | "select-all"): Promise<void> {
    if (command === "select-all") return this.#press(keyCombo("a", { control: true }));
    if (command === "paste")
      return this.#apply({ type: "insert", content: await this.readClipboard() });
    const selection = await this.readSelection();
    if (!selection) return;
    await this.writeClipboard({ text: selection.text });
    if (command === "cut") this.#press(keyCombo("Backspace"));
  }

  async readField(): Promise<string> {
    return (await this.#describe()).text;
  }

  async open(url: string): Promise<void> {
    if (this.#neighbour) await this.#neighbour.open(url);
    else this.#send({ type: "open", url });
  }

  #apply(step: EditStep): void {
    this.#send({ type: "edit", edit: { steps: [step] } });
  }

  #press(combo: KeyCombo): void {
    this.#apply({ type: "keys", combo });
  }

  async #describe(): Promise<FieldState> {
    if (this.#isStopped) return GONE;
    const id = ++this.#lastQuestion;
    this.#send({ type: "describe", id });
    return new Promise((resolve) => this.#questions.set(id, resolve));
  }

  async #drain(): Promise<void> {
    if (this.#isDraining) return;
    this.#isDraining = true;
    try {
      while (this.#listener) {
        const report = this.#reports.shift();
        if (!report) return;
        this.#handle(report, this.#listener);
        await new Promise(setImmediate);
      }
    } finally {
      this.#isDraining = false;
    }
  }

  #handle(report: FieldReport, listener: DesktopListener): void {
    switch (report.type) {
      case "text":
        if (!report.applied) this.#apply({ type: "insert", content: { text: report.text } });
        return void listener.onInput({ type: "text", text: report.text });
      case "key": {
        const { combo, applied } = report;
        const intercepted = !applied && includesCombo(this.#intercepted, combo);
        const isTaken = listener.onInput({ type: "key", combo, intercepted }) && intercepted;
        if (!applied && !isTaken) this.#press(combo);
        return;
      }
      case "click":
        return void listener.onInput({ type: "click" });
      case "focus":
        if (report.focused === this.#isFocused) return;
        this.#isFocused = report.focused;
        return void listener.onInput({ type: "focus", focus: this.focus() });
      case "selection":
        return listener.onSelection(report.pointer);
      case "clipboard":
        this.#clipboard = { text: report.text };
    }
  }
}
