import type { InputEvent, Rectangle } from "../../../engine/input.ts";
import { Emitter } from "../../../system/emitter.ts";
import type { Capability } from "../../desktop.ts";
import { within } from "../../within.ts";
import { Accessibility, type Field } from "./accessibility.ts";

/** An app may take this long to tell of a focus change that a click or a key made. */
const NEWS_DELAY_MS = 500;
const SETTLE_PATIENCE_MS = 100;
const CARET_PATIENCE_MS = 20;
const NAME = "Caret and password fields";

/** What is known of the field that has the keyboard. With no accessibility, that is nothing. */
export class FocusedField {
  /** The app has moved the focus to another field by itself, or into a password field. */
  readonly moved = new Emitter();
  readonly #env: NodeJS.ProcessEnv;
  #accessibility: Accessibility | undefined;
  #lastNavigation = -Infinity;
  #lastText = -Infinity;

  constructor(env: NodeJS.ProcessEnv) {
    this.#env = env;
  }

  get isPassword(): boolean {
    return this.#accessibility?.field?.isPassword ?? false;
  }

  async start(pid: number | undefined): Promise<void> {
    this.#accessibility = await Accessibility.open(this.#env).catch(() => undefined);
    this.#accessibility?.entered.on(({ field, previous }) => void this.#onEntered(field, previous));
    await this.#accessibility?.start();
    await this.#accessibility?.noteWindow(pid);
  }

  async stop(): Promise<void> {
    const accessibility = this.#accessibility;
    this.#accessibility = undefined;
    await accessibility?.close();
  }

  async capability(): Promise<Capability> {
    try {
      await (await Accessibility.open(this.#env)).close();
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      const effect = "The popup opens at the pointer, and password fields are not recognised.";
      return { name: NAME, works: false, detail: `${effect} ${cause}` };
    }
    const detail =
      "Through AT-SPI. Restart a browser or an Electron app that was open before Tabext: " +
      "until then its password fields are not recognised.";
    return { name: NAME, works: true, detail };
  }

  noteInput(event: InputEvent): void {
    const keepsFocus =
      event.type === "key" && (event.intercepted || event.combo.key === "Backspace");
    if (event.type === "text") this.#lastText = performance.now();
    else if (!keepsFocus) this.#lastNavigation = performance.now();
    if (event.type === "focus") void this.#accessibility?.noteWindow(event.focus?.pid);
  }

  /** Straight after a click or a Tab, waits for the app to say where the focus went. */
  async current(): Promise<Field | undefined> {
    const accessibility = this.#accessibility;
    const mayBeStale = performance.now() - this.#lastNavigation < NEWS_DELAY_MS;
    if (accessibility && mayBeStale) await within(SETTLE_PATIENCE_MS, accessibility.settle());
    return accessibility?.field;
  }

  async caret(): Promise<Rectangle | undefined> {
    const field = this.#accessibility?.field;
    const hasCaret = field && (field.isEditable || field.isTerminal);
    return hasCaret ? within(CARET_PATIENCE_MS, field.widget.caret()) : undefined;
  }

  async text(): Promise<string | undefined> {
    const field = await this.current();
    if (!field?.isEditable || field.isPassword || field.isTerminal) return undefined;
    return field.widget.text();
  }

  /** The news comes late, and must not cut into what the user has since begun to type there. */
  async #onEntered(field: Field, previous: Field | undefined): Promise<void> {
    if (field.isPassword) return this.moved.emit();
    const now = performance.now();
    const isSameApp = previous?.widget.address[0] === field.widget.address[0];
    if (!previous?.isEditable || !field.isEditable || !isSameApp) return;
    if (previous.widget.isAt(field.widget.address)) return;
    if (now - this.#lastNavigation < NEWS_DELAY_MS) return;
    const mayHaveBegun =
      now - this.#lastText < NEWS_DELAY_MS && (await field.widget.caretOffset()) > 0;
    if (!mayHaveBegun && this.#lastText < now) this.moved.emit();
  }
}
