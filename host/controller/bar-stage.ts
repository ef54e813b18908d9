import { type ActionContext, type RichText, TabextError } from "@tabext/sdk";
import { setTimeout as delay } from "node:timers/promises";
import { parseWait } from "../../sdk/popclip/format/key-spec.ts";
import type { Desktop } from "../desktop/desktop.ts";
import type { EditStep } from "../engine/input.ts";
import { parseKeyCombo } from "../engine/key-combo.ts";
import type { Stage } from "../extensions/actions/stage.ts";
import type { BarView } from "../extensions/presenter.ts";
import type { Effects, Surface } from "../extensions/service.ts";

const SHOWN_CHARACTERS = 160;

/** What an action leaves on the bar. A click on a `preview` pastes it. */
export type Outcome = (NonNullable<BarView["status"]> & { preview?: string }) | "buttons";

export interface StageContext {
  desktop: Desktop;
  surface: Surface;
  platform: "linux" | "macos";
  openPalette(): Promise<void>;
}

/** The selection that an action was started on. */
export interface Origin {
  title: string;
  editable: boolean;
  modifiers: ActionContext["modifiers"];
  signal: AbortSignal;
  /** The user has typed, clicked or changed windows since. */
  hasMovedOn(): boolean;
  /** The bar is still up, so an outcome can be shown on it. */
  hasBar(): boolean;
}

function shorten(text: string): string {
  const characters = Array.from(text.slice(0, 2 * SHOWN_CHARACTERS + 1));
  return characters.length > SHOWN_CHARACTERS
    ? `${characters.slice(0, SHOWN_CHARACTERS).join("")}…`
    : text;
}

/** Carries an action's effects out in the app, as long as the selection is still there. */
export class BarStage implements Stage, Effects {
  outcome: Outcome | undefined;
  /** Its own keys may have moved the focus within the window. */
  hasPressedKeys = false;
  readonly surface: Surface;
  readonly effects: Effects = this;
  readonly modifiers: ActionContext["modifiers"];
  readonly #context: StageContext;
  readonly #origin: Origin;

  constructor(context: StageContext, origin: Origin) {
    this.#context = context;
    this.#origin = origin;
    this.surface = context.surface;
    this.modifiers = origin.modifiers;
  }

  async paste(content: RichText): Promise<void> {
    if (!this.#origin.editable) return this.copy(content, { silent: false });
    // An empty text cannot be pasted, and means that the selection goes.
    const isEmpty = content.text === "" && !content.html;
    const done = await this.#edit(isEmpty ? [] : [{ type: "insert", content }], Number(isEmpty));
    if (!done) this.#notify("The focus has moved, so the result was not pasted.", content.text);
  }

  async pressKeys(entries: readonly string[]): Promise<void> {
    const { platform } = this.#context;
    const steps = entries.map((entry) => parseWait(entry) ?? parseKeyCombo(entry, platform));
    this.hasPressedKeys = true;
    for (const step of steps) {
      if (typeof step === "number") await delay(step, undefined, { signal: this.#origin.signal });
      else if (!(await this.#edit([{ type: "keys", combo: step }]))) this.#refuse();
    }
  }

  async perform(command: "cut" | "copy" | "paste"): Promise<void> {
    if (this.#origin.hasMovedOn()) this.#refuse();
    await this.#context.desktop.perform(command);
  }

  async copy(content: RichText, { silent }: { silent: boolean }): Promise<void> {
    await this.surface.writeClipboard(content);
    if (silent) return;
    if (this.#origin.hasBar()) this.outcome = { type: "success", text: "Copied" };
    else this.#notify("The result is on the clipboard.");
  }

  async show(text: string, style?: "preview" | "large"): Promise<void> {
    if (style === "large" || !this.#origin.hasBar()) return this.#notify("", text);
    const canPaste = style === "preview" && this.#origin.editable;
    this.outcome = { type: "text", text: shorten(text), ...(canPaste && { preview: text }) };
  }

  setBar(state: "success" | "failure" | "buttons"): void {
    this.outcome = state === "buttons" ? state : { type: state };
  }

  open(url: string): Promise<void> {
    return this.#context.desktop.open(url);
  }

  async readFormatted(): Promise<RichText | undefined> {
    const selection = await this.#context.desktop.readSelection({ formatted: true });
    return selection && { text: selection.text, html: selection.html, rtf: selection.rtf };
  }

  async readField(): Promise<string | undefined> {
    return this.#origin.hasMovedOn() ? undefined : this.#context.desktop.readField();
  }

  async replaceField(text: string): Promise<void> {
    if (!this.#origin.hasMovedOn()) await this.#context.desktop.perform("select-all");
    await this.paste({ text });
  }

  openPalette(): Promise<void> {
    return this.#context.openPalette();
  }

  /** Gives false when the user had moved on by the time that its turn came. */
  async #edit(steps: EditStep[], erase = 0): Promise<boolean> {
    let isInPlace = false;
    await this.#context.desktop.edit(() => {
      isInPlace = !this.#origin.hasMovedOn() && !this.#origin.signal.aborted;
      return isInPlace ? { erase, steps } : undefined;
    });
    this.#origin.signal.throwIfAborted();
    return isInPlace;
  }

  #notify(message: string, text?: string): void {
    this.surface.dialogs.notify({ severity: "info", title: this.#origin.title, message, text });
  }

  #refuse(): never {
    throw new TabextError("failed", "The focus has moved, so no keys were pressed.");
  }
}
