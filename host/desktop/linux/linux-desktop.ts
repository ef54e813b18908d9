import type { RichText } from "@tabext/sdk";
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
  type Desktop,
  type DesktopListener,
  type Interception,
  reportSafely,
  type Selection,
} from "../desktop.ts";
import { Reconnecting } from "../reconnecting.ts";
import { FocusedField } from "./accessibility/focused-field.ts";
import { asksForPasswords } from "./app-quirks.ts";
import { modifiersOf } from "./keysyms.ts";
import { describeLinks, openUrl } from "./open-url.ts";
import type { Session, SessionListener } from "./session.ts";

/** Keys are served by then, even if the accessibility bus is slow to start. */
const ACCESSIBILITY_START_MS = 1000;
const MARK_PATIENCE_MS = 1000;
const PAGE_PATIENCE_MS = { plain: 15, formatted: 300 };

/** What X11 and Wayland do alike, on the session that each opens in its own way. */
export abstract class LinuxDesktop<Own extends Session> implements Desktop {
  protected readonly env: NodeJS.ProcessEnv;
  protected readonly field: FocusedField;
  protected readonly link: Reconnecting<Own>;
  #listener = DEAF;
  #interception: Interception = { keys: [], leadIn: "" };
  /** Where text was selected with the mouse, until the user does anything else. */
  #selectedAt: Rectangle | undefined;
  #fieldStarted: Promise<void> | undefined;

  constructor(env: NodeJS.ProcessEnv) {
    this.env = env;
    this.field = new FocusedField(env);
    this.field.moved.on(() => this.#onFieldMoved());
    this.field.clickedInto.on(
      () => this.#selectedAt && this.#listener.onSelection(this.#selectedAt),
    );
    this.link = new Reconnecting(
      () => this.#connect(),
      (reason) => this.#onOutage(reason),
    );
  }

  abstract anchor(): Promise<Rectangle>;
  protected abstract openSession(listener: SessionListener): Promise<Own>;
  /** The first lines of `tabext doctor`. */
  protected abstract describeKeys(): Promise<Capability[]>;

  /** Makes the first connection. */
  protected begin(): Promise<void> {
    return this.link.start();
  }

  async start(listener: DesktopListener): Promise<void> {
    this.#listener = listener;
    await this.begin();
    this.#fieldStarted = this.field.start(this.focus()?.pid);
    await within(ACCESSIBILITY_START_MS, this.#fieldStarted);
  }

  async stop(): Promise<void> {
    this.#listener = DEAF;
    await this.leave?.();
    await this.link.stop();
    await this.#fieldStarted;
    await this.field.stop();
  }

  /** The last thing before the connection is closed. */
  protected leave?(): Promise<void>;

  async capabilities(): Promise<Capability[]> {
    return [...(await this.describeKeys()), await this.field.capability(), describeLinks(this.env)];
  }

  intercept(interception: Interception): void {
    this.#interception = interception;
    void this.link.current?.want(interception);
  }

  async edit(plan: () => Edit | undefined): Promise<EditOutcome> {
    const { edits, editor, selection } = this.session();
    return edits.add(async () => {
      await this.field.current();
      const edit = plan();
      if (!edit) return "made";
      if (edit.steps.some(({ type }) => type === "insert")) selection.noteDeselected();
      return editor.apply(edit);
    });
  }

  divertKeys(panel: "form" | "palette", closed: Promise<unknown>): void {
    this.link.current?.diversion.begin(closed, { closesOnBlur: panel === "palette" });
  }

  async markCaret(typed: string): Promise<CaretMark | undefined> {
    const editor = this.link.current?.editor;
    return editor && within(MARK_PATIENCE_MS, editor.markCaret(typed));
  }

  focus(): Focus | undefined {
    return this.link.current?.focus.current;
  }

  async refocus(focus: Focus): Promise<boolean> {
    const isBack = await this.session().focus.refocus(focus);
    this.field.noteInput({ type: "focus", focus });
    return isBack;
  }

  inPasswordField(): boolean {
    const isHidden = this.link.current?.hidesKeys() ?? false;
    return isHidden || this.field.isPassword || asksForPasswords(this.focus()?.app);
  }

  async heldModifiers(): Promise<Modifiers> {
    const { roundTrip, keyboard } = this.session();
    await roundTrip();
    return modifiersOf(keyboard.state.mods);
  }

  async readClipboard(): Promise<RichText> {
    return this.session().clipboard.read();
  }

  async writeClipboard(content: RichText): Promise<void> {
    await this.session().clipboard.write(content);
  }

  async readSelection(options: { formatted: boolean }): Promise<Selection | undefined> {
    const { clipboard, selection, edits, appKeys, quirks } = this.session();
    await selection.caughtUp();
    const [selected, field] = await Promise.all([
      clipboard.readSelected(options),
      this.field.current(),
    ]);
    if (selected.text === "" || !selection.isInFront || this.inPasswordField()) return undefined;
    if (options.formatted && quirks().formatsOnlyCopies) {
      const copy = await edits.add(() => appKeys.copyAside());
      if (copy?.html !== undefined) selected.html = copy.html;
    }
    const editable = quirks().kind !== "terminal" && (field?.isEditable ?? true);
    const patience = PAGE_PATIENCE_MS[options.formatted ? "formatted" : "plain"];
    const page = field && (await within(patience, field.widget.page()));
    return { ...selected, editable, ...(page && { page }) };
  }

  async perform(command: AppCommand): Promise<void> {
    const { edits, appKeys } = this.session();
    await edits.add(() => appKeys.perform(command));
  }

  readField(): Promise<string | undefined> {
    return this.field.text();
  }

  open(url: string): Promise<void> {
    return openUrl(url, this.env);
  }

  protected session(): Own {
    const session = this.link.current;
    if (!session) throw new Error("Tabext has no connection to the desktop just now.");
    return session;
  }

  async #connect(): Promise<Own> {
    const listener: SessionListener = {
      onTitle: (focus) => this.#listener.onTitle(focus),
      onSelection: (pointer) => this.#listener.onSelection((this.#selectedAt = pointer)),
      onInput: (event) => this.#onInput(event),
    };
    const session = await this.openSession(listener);
    await session.want(this.#interception);
    await session.roundTrip();
    return session;
  }

  #onInput(event: InputEvent): boolean {
    this.#selectedAt = undefined;
    this.field.noteInput(event);
    return reportSafely(this.#listener, event);
  }

  protected tellOutage(reason: string | undefined): void {
    this.#listener.onOutage(reason);
  }

  /** Whoever started it only wants the clipboard, or to press keys. */
  protected get isDeaf(): boolean {
    return this.#listener === DEAF;
  }

  #onOutage(reason: string | undefined): void {
    this.tellOutage(reason);
    // Whatever was typed meanwhile went unseen.
    this.#onInput({ type: "focus", focus: this.focus() });
  }

  #onFieldMoved(): void {
    if (this.link.current?.focus.inOverlay) return;
    this.#listener.onInput({ type: "focus", focus: this.focus() });
  }
}
