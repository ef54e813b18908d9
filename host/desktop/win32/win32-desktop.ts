import { type RichText, TabextError } from "@tabext/sdk";
import { within } from "../../base/time-limits.ts";
import type {
  Edit,
  EditOutcome,
  Focus,
  InputEvent,
  Modifiers,
  Rectangle,
} from "../../engine/input.ts";
import {
  type AppCommand,
  type Capability,
  type CaretMark,
  DEAF,
  type DesktopKind,
  type DesktopListener,
  type Interception,
  reportSafely,
  type Selection,
  type SystemDesktop,
} from "../desktop.ts";
import type { AppKind } from "../editing/ports.ts";
import { Reconnecting } from "../reconnecting.ts";
import { Clipboard } from "../tap/clipboard.ts";
import { Mouse } from "../tap/mouse.ts";
import type { DesktopUi } from "../ui.ts";
import { asksForPasswords, copiesOnlySelections, HARMLESS_COPY, kindOf } from "./apps.ts";
import { browserCapability } from "./browser.ts";
import { describeElevated, keyCapabilities } from "./capabilities.ts";
import { FocusTracker } from "./focus.ts";
import { FocusedField } from "./focused-field.ts";
import { type Helper, type Launch, openHelper, threadLauncher } from "./helper-thread.ts";
import { Keyboard } from "./keyboard.ts";
import type { Front, HookReport } from "./protocol.ts";
import { Shell } from "./shell.ts";
import type { Win32Surfaces } from "./surfaces.ts";
import { win32Ui } from "./win32-ui.ts";

const PATIENCE_MS = { caret: 150, mark: 1000 };

/** The host's side of Windows. It waits for no app: all that could is on its helper threads. */
export class Win32Desktop implements SystemDesktop {
  readonly ui: DesktopUi & { surfaces: Win32Surfaces };
  readonly #launch: Launch;
  readonly #shell: Shell;
  readonly #focus = new FocusTracker();
  readonly #field = new FocusedField(
    () => this.#running(this.#fields),
    () => this.#kind() === "terminal",
  );
  readonly #clipboard = new Clipboard(() => this.#running(this.#board));
  readonly #mouse = new Mouse(
    ({ window }) => this.#focus.isForm(window),
    () => this.#maySelect(),
  );
  readonly #keys = new Reconnecting(
    () => this.#connectKeys(),
    (reason) => this.#onOutage(reason),
  );
  readonly #board = new Reconnecting(() => this.#connectBoard(), DEAF.onOutage);
  readonly #fields = new Reconnecting(
    async () => openHelper("fields", this.#launch),
    DEAF.onOutage,
  );
  /** The elevated programs that the user has been told of. */
  readonly #toldOf = new Set<string>();
  #listener = DEAF;
  #interception: Interception = { keys: [], leadIn: "" };
  #isTellingOfElevated = false;

  constructor(env: NodeJS.ProcessEnv = process.env, launch = threadLauncher(env)) {
    const focus = this.#focus;
    this.#launch = launch;
    this.#shell = new Shell(launch);
    this.ui = win32Ui({
      env,
      launch,
      focus,
      shell: this.#shell,
      hook: () => this.#keys.current?.helper,
    });
    focus.moved.on(() => this.ui.surfaces.dismissPalette());
    focus.moved.on(() => this.#reportFocus());
    focus.retitled.on((window) => this.#listener.onTitle(window));
    this.#field.moved.on(() => this.#reportFocus());
    this.#mouse.selected.on((place) => this.#listener.onSelection(place));
    this.#mouse.clicked.on(({ window }) => {
      this.ui.surfaces.dismissPalette();
      this.#clipboard.noteUserAction();
      this.#report({ type: "click", window });
    });
  }

  async start(listener: DesktopListener): Promise<void> {
    this.#listener = listener;
    try {
      await Promise.all([this.#board.start(), this.#fields.start(), this.#keys.start()]);
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    this.#listener = DEAF;
    await this.#keys.current?.edits.idle();
    await this.#clipboard.endLoan();
    await Promise.all(
      [this.#keys, this.#board, this.#fields, this.#shell].map((part) => part.stop()),
    );
  }

  capabilities(): Promise<Capability[]> {
    const isHooked = this.#keys.current !== undefined;
    return keyCapabilities(this.#launch, { isHooked, fields: this.#fields.current });
  }

  intercept(interception: Interception): void {
    this.#interception = interception;
    this.#keys.current?.intercept(interception);
  }

  edit(plan: () => Edit | undefined): Promise<EditOutcome> {
    return this.#inTurn(async ({ editor }) => {
      await this.#field.refresh();
      const edit = plan();
      if (!edit) return "made";
      this.#refuseElevated();
      // Under an input method, the keys that were heard are not the text that stands there.
      const isUnsure = edit.erase && this.#field.facts.composes && !this.#field.isReadable();
      return isUnsure ? "not-there" : editor.apply(edit);
    });
  }

  divertKeys(panel: "form" | "palette", closed: Promise<unknown>): void {
    this.#keys.current?.diversion.begin(closed, { closesOnBlur: panel === "palette" });
  }

  async markCaret(typed: string): Promise<CaretMark | undefined> {
    const editor = this.#keys.current?.editor;
    return editor && within(PATIENCE_MS.mark, editor.markCaret(typed));
  }

  focus(): Focus | undefined {
    return this.#focus.current;
  }

  async refocus(focus: Focus): Promise<boolean> {
    const isBack = await this.#focus.refocus(focus, this.#running(this.#keys).helper);
    await this.#field.refresh();
    return isBack;
  }

  inPasswordField(): boolean {
    const isMarked =
      this.#focus.front?.isPassword === true || this.#field.facts.kind === "password";
    return isMarked || asksForPasswords(this.focus()?.app);
  }

  async anchor(): Promise<Rectangle> {
    const caret = await within(PATIENCE_MS.caret, this.#running(this.#fields).call("caret"));
    return caret ?? this.#running(this.#keys).helper.call("pointer");
  }

  async heldModifiers(): Promise<Modifiers> {
    return this.#running(this.#keys).helper.call("modifiers");
  }

  async readClipboard(): Promise<RichText> {
    return this.#running(this.#board).call("readClipboard");
  }

  writeClipboard(content: RichText): Promise<void> {
    return this.#clipboard.write(content);
  }

  async readSelection({ formatted }: { formatted: boolean }): Promise<Selection | undefined> {
    const [known] = await Promise.all([
      this.#running(this.#fields).call("selection"),
      this.#field.refresh(),
    ]);
    if (known?.text === "" || this.inPasswordField() || this.#focus.front?.isElevated)
      return undefined;
    const isTerminal = this.#kind() === "terminal";
    const needsCopy = known ? formatted && !isTerminal : copiesOnlySelections(this.focus()?.app);
    const copy = needsCopy
      ? await this.#inTurn(({ appKeys }) => appKeys.copyAside(HARMLESS_COPY))
      : undefined;
    const text = known?.text ?? copy?.text;
    return text
      ? { ...(formatted && copy), text, editable: known?.editable !== false && !isTerminal }
      : undefined;
  }

  perform(command: AppCommand): Promise<void> {
    return this.#inTurn(async ({ appKeys }) => {
      this.#refuseElevated();
      await appKeys.perform(command);
    });
  }

  async readField(): Promise<string | undefined> {
    return this.#kind() === "terminal" ? undefined : this.#running(this.#fields).call("fieldText");
  }

  async open(url: string): Promise<void> {
    await this.#keys.current?.helper.call("yieldFront");
    return this.#shell.open(url);
  }

  #running<Part>({ current }: { current: Part | undefined }): Part {
    if (current) return current;
    throw new TabextError("unavailable", "Tabext has no connection to the desktop just now.");
  }

  async #inTurn<Result>(work: (keyboard: Keyboard) => Promise<Result>): Promise<Result> {
    const keyboard = this.#running(this.#keys);
    return keyboard.edits.add(() => work(keyboard));
  }

  #kind(): AppKind {
    return kindOf(this.focus(), this.#focus.front?.isConsole ?? false);
  }

  async #maySelect(): Promise<boolean> {
    return !this.#focus.inOverlay && this.#running(this.#fields).call("maySelect");
  }

  /** Windows would drop our keys there, and give no cause. */
  #refuseElevated(): void {
    const { front } = this.#focus;
    if (front?.isElevated) throw new TabextError("denied", describeElevated(front.focus.app));
  }

  async #connectBoard(): Promise<Helper<"clipboard">> {
    const helper = openHelper("clipboard", this.#launch);
    helper.reports.on((read) => this.#clipboard.noteRead(read));
    return helper;
  }

  async #connectKeys(): Promise<Keyboard> {
    const helper = openHelper("keys", this.#launch);
    helper.reports.on((report) => this.#hear(report));
    const keyboard = new Keyboard({
      helper,
      clipboard: this.#clipboard,
      focus: this.#focus,
      field: this.#field,
      kind: () => this.#kind(),
      report: (event) => this.#report(event),
      typeInPalette: (input) =>
        this.ui.surfaces.input.emit({ kind: "palette", input: { type: "typed", input } }),
    });
    keyboard.intercept(this.#interception);
    await helper.firstCall("listen");
    return keyboard;
  }

  #hear(report: HookReport): void {
    switch (report.type) {
      case "front":
        return this.#onFront(report.front);
      case "fieldMoved":
        return void this.#field.refresh();
      case "gap":
        return this.#reportFocus();
      case "waiting":
        return;
      default:
        return this.#mouse.hear(report);
    }
  }

  #onFront(front: Front): void {
    const [earlier, wasInOverlay] = [this.#focus.front, this.#focus.inOverlay];
    this.#focus.accept(front);
    if (front.control === earlier?.control && front.focus.window === earlier.focus.window) return;
    if (front.focus.window === earlier?.focus.window && !wasInOverlay) this.#reportFocus();
    this.#tellOfElevated(front);
    void this.#field.refresh();
  }

  /** Once for each program, since a notice at every change of window would be a nuisance. */
  #tellOfElevated({ isElevated, focus: { app } }: Front): void {
    const isNews = isElevated && !this.#toldOf.has(app.id) && !asksForPasswords(app);
    if (isNews) this.#toldOf.add(app.id);
    if (isNews || this.#isTellingOfElevated)
      this.#listener.onOutage(isNews ? describeElevated(app) : undefined);
    this.#isTellingOfElevated = isNews;
  }

  #onOutage(reason: string | undefined): void {
    this.#listener.onOutage(reason);
    this.#keys.current?.intercept(this.#interception);
    // Whatever was typed meanwhile went unseen.
    this.#reportFocus();
  }

  #reportFocus(): void {
    if (!this.#focus.inOverlay) this.#report({ type: "focus", focus: this.focus() });
  }

  #report(event: InputEvent): boolean {
    return reportSafely(this.#listener, event);
  }
}

export const kind: DesktopKind = {
  create: (env) => new Win32Desktop(env),
  uiCapabilities: async () => [browserCapability(process.env)],
};
