import type { InputEvent, Rectangle } from "../../../engine/input.ts";
import { messageOf } from "@tabext/sdk";
import { Emitter } from "../../../system/emitter.ts";
import type { Capability } from "../../desktop.ts";
import { within } from "../../within.ts";
import { Accessibility, type Field } from "./accessibility.ts";
import { Launcher } from "./launcher.ts";

/** An app may take this long to tell of a focus change that a click or a key made. */
const NEWS_DELAY_MS = 500;
/** Keys closer together than this are one run of typing, which is never kept waiting. */
const PAUSE_MS = 400;
/** If the key starts an edit, the app should get that before our question. */
const AFTER_ANY_EDIT_MS = 6;
const PATIENCE_MS = { beforeKey: 25, check: 100, search: 300, caret: 150 };
const NEVER = -Infinity;
const NAME = "Caret and password fields";

/** What is known of the field that has the keyboard. With no accessibility, that is nothing. */
export class FocusedField {
  /** The app has moved the focus to another field by itself, or into a password field. */
  readonly moved = new Emitter();
  readonly #env: NodeJS.ProcessEnv;
  #launcher: Launcher | undefined;
  #accessibility: Accessibility | undefined;
  #pid: number | undefined;
  #keysWaiting = 0;
  readonly #last = {
    navigation: NEVER,
    text: NEVER,
    key: NEVER,
    keyBefore: NEVER,
    answeredCheck: NEVER,
  };

  constructor(env: NodeJS.ProcessEnv) {
    this.#env = env;
  }

  get isPassword(): boolean {
    return this.#accessibility?.field?.isPassword ?? false;
  }

  async start(pid: number | undefined): Promise<void> {
    this.#pid = pid;
    this.#launcher = await Launcher.open(this.#env).catch(() => undefined);
    if (!this.#launcher) return;
    await this.#launcher.switchOn();
    this.#accessibility = new Accessibility(this.#launcher.busAddress);
    this.#accessibility.entered.on(({ field, previous }) => void this.#onEntered(field, previous));
    await this.#accessibility.noteWindow(this.#pid);
  }

  async stop(): Promise<void> {
    const launcher = this.#launcher;
    this.#accessibility?.close();
    this.#accessibility = undefined;
    this.#launcher = undefined;
    await launcher?.close();
  }

  async capability(): Promise<Capability> {
    try {
      await (await Launcher.open(this.#env)).close();
    } catch (error) {
      const cause = messageOf(error);
      const effect = "The popup opens at the pointer, and password fields are not recognised.";
      return { name: NAME, works: false, detail: `${effect} ${cause}` };
    }
    const detail =
      "Through AT-SPI. Restart a browser or an Electron app that was open before Tabext: " +
      "until then its password fields are not recognised.";
    return { name: NAME, works: true, detail };
  }

  noteInput(event: InputEvent): void {
    const key = event.type === "key" ? event.combo.key : undefined;
    const keepsFocus = event.type === "key" && (event.intercepted || key === "Backspace");
    if (event.type === "text") this.#last.text = performance.now();
    else if (!keepsFocus) this.#last.navigation = performance.now();

    if (event.type === "click" || key === "Tab") this.#accessibility?.noteMove();
    if (event.type !== "focus") return;
    this.#pid = event.focus?.pid;
    void this.#accessibility?.noteWindow(this.#pid);
  }

  /** Asks an app that sends no events which field a key went to. Mostly the key need not wait. */
  async beforeKey(): Promise<void> {
    const last = this.#last;
    [last.keyBefore, last.key] = [last.key, performance.now()];
    if (!this.#accessibility?.mustAsk) return;
    const isInRun = last.key - last.keyBefore < PAUSE_MS && last.navigation < last.keyBefore;
    if (isInRun && !this.isPassword) {
      setTimeout(() => void this.#check(), AFTER_ANY_EDIT_MS).unref();
      return;
    }
    this.#keysWaiting += 1;
    await this.#check(PATIENCE_MS.beforeKey);
    this.#keysWaiting -= 1;
  }

  /** Fast keys may have gone to a password field that we have yet to hear of. */
  async beforeEdit(): Promise<void> {
    const { answeredCheck, keyBefore } = this.#last;
    const isStale = this.#accessibility?.mustAsk ? answeredCheck < keyBefore : this.#isNewsDue();
    if (isStale) await this.#check();
  }

  async current(): Promise<Field | undefined> {
    if (this.#accessibility?.mustAsk || this.#isNewsDue()) await this.#check();
    return this.#accessibility?.field;
  }

  async caret(): Promise<Rectangle | undefined> {
    const field = this.#accessibility?.field;
    const hasCaret = field && (field.isEditable || field.isTerminal);
    return hasCaret ? within(PATIENCE_MS.caret, field.widget.caret()) : undefined;
  }

  async text(): Promise<string | undefined> {
    await this.#accessibility?.check();
    const field = this.#accessibility?.field;
    if (!field?.isEditable || field.isPassword || field.isTerminal) return undefined;
    return field.widget.text();
  }

  async #check(patience = PATIENCE_MS.check): Promise<void> {
    const accessibility = this.#accessibility;
    if (!accessibility) return;
    const asked = performance.now();
    const answered = accessibility.check().then(() => (this.#last.answeredCheck = asked));
    await within(patience, answered);
    if (accessibility.searching) await within(PATIENCE_MS.search, accessibility.searching);
  }

  #isNewsDue(): boolean {
    return performance.now() - this.#last.navigation < NEWS_DELAY_MS;
  }

  async #onEntered(field: Field, previous: Field | undefined): Promise<void> {
    if (field.isPassword) return this.moved.emit();
    const isSameApp = previous?.widget.address[0] === field.widget.address[0];
    if (!previous?.isEditable || !field.isEditable || !isSameApp) return;
    if (previous.widget.isAt(field.widget.address)) return;
    // With nothing typed since a click or a key was reported, there is nothing to forget.
    if (this.#last.navigation >= this.#last.text) return;
    if (this.#keysWaiting > 0) return this.moved.emit();
    // Late news must not cut into what the user has since begun to type there.
    const heard = performance.now();
    const isTyping = heard - this.#last.text < NEWS_DELAY_MS;
    const hasBegun = isTyping && (this.#isNewsDue() || (await field.widget.caretOffset()) > 0);
    if (!hasBegun && this.#last.text < heard) this.moved.emit();
  }
}
