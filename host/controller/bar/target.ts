import type { ActionContext, RichText } from "@tabext/sdk";
import { NO_MODIFIERS } from "../../contributions/actions/context.ts";
import type { ActionTarget } from "../../contributions/actions/target.ts";
import type { Effects, Frontend } from "../../extensions/frontend.ts";
import type { Desk } from "../desk.ts";
import type { BarView } from "../presenter.ts";

const SHOWN_CHARACTERS = 160;

/** What an action leaves on the bar. A click on a `preview` pastes it. */
export type Outcome = (NonNullable<BarView["status"]> & { preview?: string }) | "buttons";

/** The selection that an action was started on. */
interface Origin {
  title: string;
  editable: boolean;
  signal: AbortSignal;
  inApp: Effects;
  /** The bar is still up, so an outcome can be shown on it. */
  hasBar(): boolean;
}

function shorten(text: string): string {
  const characters = Array.from(text.slice(0, 2 * SHOWN_CHARACTERS + 1));
  if (characters.length <= SHOWN_CHARACTERS) return text;
  return `${characters.slice(0, SHOWN_CHARACTERS).join("")}…`;
}

/** Carries an action's effects out in the app, and keeps what it has to show for the bar. */
export class BarTarget implements ActionTarget {
  outcome: Outcome | undefined;
  modifiers: ActionContext["modifiers"] = NO_MODIFIERS;
  readonly frontend: Frontend;
  readonly effects: Effects;
  readonly #desk: Desk;
  readonly #origin: Origin;
  readonly #inApp: Effects;
  #lastPasted: string | undefined;

  constructor(desk: Desk, origin: Origin) {
    this.#desk = desk;
    this.#origin = origin;
    this.#inApp = origin.inApp;
    this.frontend = desk.frontend;
    this.effects = {
      ...this.#inApp,
      paste: (content) => this.#paste(content),
      pressKeys: (entries) => this.#pressKeys(entries),
      show: (text) => this.show(text),
    };
  }

  async readModifiers(): Promise<void> {
    const { shift, control, alt, meta } = await this.#desk.desktop.heldModifiers();
    this.modifiers = { shift, control, option: alt, command: meta };
  }

  async copy(content: RichText, { silent }: { silent: boolean }): Promise<void> {
    const { title, hasBar } = this.#origin;
    // A user who has moved on may have copied something since, and was offered this in a notice.
    if (silent && !hasBar() && content.text === this.#lastPasted) return;
    await this.frontend.writeClipboard(content);
    if (silent) return;
    if (hasBar()) this.outcome = { type: "success", text: "Copied" };
    else this.frontend.dialogs.notify({ severity: "success", title, message: "Copied" });
  }

  async show(text: string, style?: "preview" | "large"): Promise<void> {
    if (style === "large" || !this.#origin.hasBar()) return this.#inApp.show(text);
    const canPaste = style === "preview" && this.#origin.editable;
    this.outcome = { type: "text", text: shorten(text), ...(canPaste && { preview: text }) };
  }

  setBar(state: "success" | "failure" | "buttons"): void {
    this.outcome = state === "buttons" ? state : { type: state };
  }

  async readFormatted(): Promise<RichText | undefined> {
    const selection = await this.#desk.desktop.readSelection({ formatted: true });
    return selection && { text: selection.text, html: selection.html, rtf: selection.rtf };
  }

  #paste(content: RichText): Promise<void> {
    this.#lastPasted = content.text;
    return this.#origin.editable
      ? this.#inApp.paste(content)
      : this.copy(content, { silent: false });
  }

  async #pressKeys(entries: readonly string[]): Promise<void> {
    for (const entry of entries) {
      this.#origin.signal.throwIfAborted();
      await this.#inApp.pressKeys([entry]);
    }
  }
}
