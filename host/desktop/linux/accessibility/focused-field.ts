import { messageOf } from "@tabext/sdk";
import { Emitter } from "../../../base/emitter.ts";
import { within } from "../../../base/time-limits.ts";
import type { InputEvent, Rectangle } from "../../../engine/input.ts";
import type { Capability } from "../../desktop.ts";
import type { FieldPort, Sight } from "../../editing/ports.ts";
import { HIDDEN } from "../../editing/stand-in.ts";
import type { Style } from "../../editing/style-closer.ts";
import { Accessibility, type Field } from "./accessibility.ts";
import { caretBounds } from "./caret-bounds.ts";
import { caretOffsetOf, readWhole } from "./field-text.ts";
import { Launcher } from "./launcher.ts";
import { hidesItsText, isStandIn, sightOf, stylesAtCaret } from "./sight.ts";

/** An app may take this long to tell of a focus change that a click or a key made. */
const NEWS_DELAY_MS = 500;
const PATIENCE_MS = { beforeKey: 25, check: 100, search: 300, caret: 150 };
const NEVER = -Infinity;
const NAME = "Caret and password fields";

async function isAnyAParagraph(...fields: Field[]): Promise<boolean> {
  const roles = await Promise.all(fields.map(({ widget }) => widget.isParagraph()));
  return roles.some(Boolean);
}

/** What is known of the field that has the keyboard. With no accessibility, that is nothing. */
export class FocusedField implements FieldPort {
  /** The app has moved the focus to another field by itself, or into a password field. */
  readonly moved = new Emitter();
  /** A browser has told that the last click went into a field, which it may do after the selection. */
  readonly clickedInto = new Emitter();
  readonly #env: NodeJS.ProcessEnv;
  #launcher: Launcher | undefined;
  #accessibility: Accessibility | undefined;
  #pid: number | undefined;
  #finding: Promise<void> | undefined;
  readonly #last = { navigation: 0, text: NEVER, look: NEVER };
  /** The entry that has been seen to show or to hide its text, since the last click or move. */
  #examined: Field | undefined;

  constructor(env: NodeJS.ProcessEnv) {
    this.#env = env;
  }

  get isPassword(): boolean {
    return this.#accessibility?.field?.isPassword ?? false;
  }

  get isTerminal(): boolean {
    return this.#accessibility?.field?.isTerminal ?? false;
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
    // By its first character, an app that has just started has its field ready.
    const startsTyping = event.type === "text" && this.#last.text < this.#last.navigation;
    if (startsTyping || event.type === "click" || key === "Tab")
      this.#finding = this.#accessibility?.lookAgain();
    if (event.type === "text") this.#last.text = performance.now();
    else if (!keepsFocus) {
      this.#last.navigation = performance.now();
      this.#examined = undefined;
    }

    if (event.type !== "focus") return;
    this.#pid = event.focus?.pid;
    void this.#accessibility?.noteWindow(this.#pid);
  }

  async beforeKey(): Promise<void> {
    const field = this.#accessibility?.field;
    if (field && field !== this.#examined)
      await within(PATIENCE_MS.beforeKey, this.#examine(field));
  }

  /** Fast keys may have gone to a password field that we have yet to hear of. */
  async current(): Promise<Field | undefined> {
    if (this.#finding) await within(PATIENCE_MS.search, this.#finding);
    if (this.#isNewsDue()) await this.#check();
    return this.#accessibility?.field;
  }

  isReadable(): boolean {
    return this.#accessibility?.isHeard === true && !this.isTerminal;
  }

  async look(reach: number): Promise<Sight | undefined> {
    this.#last.look = performance.now();
    const sight = await this.#lookAt(this.#accessibility?.field, reach);
    if (sight) return sight;
    await this.#check();
    return this.#lookAt(this.#accessibility?.field, reach);
  }

  async isStandIn(): Promise<boolean> {
    const field = this.#accessibility?.field;
    return field !== undefined && isStandIn(field);
  }

  async isOnItems(): Promise<boolean> {
    return (await this.#accessibility?.isOnItems()) === true;
  }

  /** The styles at the caret that a key would switch off. */
  async togglesInForce(): Promise<Style[]> {
    const field = this.#accessibility?.field;
    return field?.toolkit.togglesStyles && field.isEditable ? stylesAtCaret(field) : [];
  }

  async caret(window: Promise<Rectangle | undefined>): Promise<Rectangle | undefined> {
    const field = this.#accessibility?.field;
    const hasCaret = field && (field.isEditable || field.isTerminal);
    return hasCaret ? within(PATIENCE_MS.caret, caretBounds(field, window)) : undefined;
  }

  async text(): Promise<string | undefined> {
    await this.#accessibility?.check();
    const field = this.#accessibility?.field;
    if (field) await this.#examine(field);
    if (!field?.isEditable || field.isPassword || field.isTerminal) return undefined;
    return readWhole(field.widget);
  }

  async #lookAt(field: Field | undefined, reach: number): Promise<Sight | undefined> {
    if (!field?.isEditable || field.isTerminal) return undefined;
    if (field.isPassword) return HIDDEN;
    const [sight] = await Promise.all([sightOf(field, reach), this.#examine(field)]);
    return field.isPassword ? HIDDEN : sight;
  }

  /** Finds a password field that its toolkit does not mark as one. It takes a first character. */
  async #examine(field: Field): Promise<void> {
    const isMarked = !field.toolkit.hidesUnmarked || field.isMultiLine || !field.isEditable;
    const hides = isMarked || field.isPassword ? false : await hidesItsText(field.widget);
    if (hides !== undefined) this.#examined = field;
    if (!hides) return;
    field.isPassword = true;
    this.moved.emit();
  }

  async #check(): Promise<void> {
    const accessibility = this.#accessibility;
    if (!accessibility) return;
    await within(PATIENCE_MS.check, accessibility.check());
    if (accessibility.searching) await within(PATIENCE_MS.search, accessibility.searching);
  }

  #isNewsDue(): boolean {
    return performance.now() - this.#last.navigation < NEWS_DELAY_MS;
  }

  async #onEntered(field: Field, previous: Field | undefined): Promise<void> {
    if (field.isPassword) return this.moved.emit();
    // A browser gathers the places of a page's parts only once it has been asked for one.
    if (field.toolkit.isBrowser && field.isEditable) {
      void field.widget.bounds("window");
      void field.widget.characterBounds(0, "window");
      if (!previous?.isEditable && this.#isNewsDue()) this.clickedInto.emit();
    }
    const isSameApp = previous?.widget.address[0] === field.widget.address[0];
    if (!previous?.isEditable || !field.isEditable || !isSameApp) return;
    if (previous.widget.isAt(field.widget.address)) return;
    // Some editors on pages take a paste in a hidden field, and then give the focus back.
    const isEditing = performance.now() - this.#last.look < NEWS_DELAY_MS;
    if (isEditing && (await Promise.all([previous, field].map(isStandIn))).includes(true)) return;
    // In an office suite, typing moves the focus: from a cell into its text, or to a new paragraph.
    if (!field.isNative && !field.toolkit.isBrowser && (await isAnyAParagraph(previous, field)))
      return;
    // With nothing typed since a click or a key was reported, there is nothing to forget.
    if (this.#last.navigation >= this.#last.text) return;
    // Late news must not cut into what the user has since begun to type there.
    const heard = performance.now();
    const isTyping = heard - this.#last.text < NEWS_DELAY_MS;
    const hasBegun = isTyping && (this.#isNewsDue() || (await caretOffsetOf(field.widget)) > 0);
    if (!hasBegun && this.#last.text < heard) this.moved.emit();
  }
}
