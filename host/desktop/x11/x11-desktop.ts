import { messageOf, type RichText } from "@tabext/sdk";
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
  type Selection,
  type SystemDesktop,
} from "../desktop.ts";
import { FocusedField } from "../linux/accessibility/focused-field.ts";
import { asksForPasswords } from "../linux/app-quirks.ts";
import { modifiersOf } from "../linux/keysyms.ts";
import { describeLinks, openUrl } from "../linux/open-url.ts";
import { Reconnecting } from "../reconnecting.ts";
import type { DesktopUi } from "../ui.ts";
import { handOver } from "./clipboard/clipboard.ts";
import type { Keymap } from "./keys/keymap.ts";
import { pointerPlace } from "./mouse.ts";
import { openSession, type Session, type SessionListener } from "./session.ts";
import { windowBounds } from "./window-facts.ts";
import { x11Ui, x11UiCapabilities } from "./x11-ui.ts";

/** Keys are served by then, even if the accessibility bus is slow to start. */
const ACCESSIBILITY_START_MS = 1000;
const MARK_PATIENCE_MS = 1000;
const PAGE_PATIENCE_MS = { plain: 15, formatted: 300 };

const UNDER_WAYLAND =
  "This is a Wayland session. Tabext sees and types only in apps that run under Xwayland: in " +
  "native Wayland apps there are no abbreviations, popup, bar or hotkeys. For all apps, choose " +
  "an X11 (Xorg) session at login.";

/** `problem` says why the X server cannot be used, if it cannot. */
function describeKeys(env: NodeJS.ProcessEnv, problem: string | undefined): Capability {
  const name = "Keys and clipboard";
  const isWayland = Boolean(env["WAYLAND_DISPLAY"]) || env["XDG_SESSION_TYPE"] === "wayland";
  const problems = [problem, isWayland && UNDER_WAYLAND].filter(Boolean);
  if (problems.length > 0) return { name, works: false, detail: problems.join(" ") };
  return { name, works: true, detail: `In every app on the X server at ${env["DISPLAY"]}.` };
}

export class X11Desktop implements SystemDesktop {
  readonly ui: DesktopUi;
  readonly #env: NodeJS.ProcessEnv;
  readonly #field: FocusedField;
  readonly #link: Reconnecting<Session>;
  #listener = DEAF;
  #interception: Interception = { keys: [], leadIn: "" };
  /** Where text was selected with the mouse, until the user does anything else. */
  #selectedAt: Rectangle | undefined;
  #fieldStarted: Promise<void> | undefined;

  constructor(env: NodeJS.ProcessEnv = process.env) {
    this.#env = env;
    this.ui = x11Ui(env, { caughtUp: () => this.#caughtUp() });
    this.#field = new FocusedField(env);
    this.#field.moved.on(() => this.#onFieldMoved());
    this.#field.clickedInto.on(
      () => this.#selectedAt && this.#listener.onSelection(this.#selectedAt),
    );
    this.#link = new Reconnecting(
      () => this.#connect(),
      (reason) => this.#onOutage(reason),
    );
  }

  async start(listener: DesktopListener): Promise<void> {
    this.#listener = listener;
    await this.#link.start();
    process.on("SIGTSTP", this.#onSuspend);
    this.#fieldStarted = this.#field.start(this.focus()?.pid);
    await within(ACCESSIBILITY_START_MS, this.#fieldStarted);
  }

  async stop(): Promise<void> {
    this.#listener = DEAF;
    process.off("SIGTSTP", this.#onSuspend);
    await this.#handOverClipboard();
    await this.#link.stop();
    await this.#fieldStarted;
    await this.#field.stop();
  }

  async capabilities(): Promise<Capability[]> {
    let problem: string | undefined;
    try {
      if (!this.#link.current) await (await openSession(this.#env, DEAF, this.#field)).close();
    } catch (error) {
      problem = messageOf(error);
    }
    const field = await this.#field.capability();
    return [describeKeys(this.#env, problem), field, describeLinks(this.#env)];
  }

  intercept(interception: Interception): void {
    this.#interception = interception;
    void this.#link.current?.grabs.want(interception);
  }

  async edit(plan: () => Edit | undefined): Promise<EditOutcome> {
    const { edits, editor, selection } = this.#session();
    return edits.add(async () => {
      await this.#field.current();
      const edit = plan();
      if (!edit) return "made";
      if (edit.steps.some(({ type }) => type === "insert")) selection.noteDeselected();
      return editor.apply(edit);
    });
  }

  divertKeys(panel: "form" | "palette", closed: Promise<unknown>): void {
    this.#link.current?.diversion.begin(closed, { closesOnBlur: panel === "palette" });
  }

  async markCaret(typed: string): Promise<CaretMark | undefined> {
    const editor = this.#link.current?.editor;
    return editor && within(MARK_PATIENCE_MS, editor.markCaret(typed));
  }

  focus(): Focus | undefined {
    return this.#link.current?.focus.current;
  }

  async refocus(focus: Focus): Promise<boolean> {
    const isBack = await this.#session().focus.refocus(focus);
    this.#field.noteInput({ type: "focus", focus });
    return isBack;
  }

  inPasswordField(): boolean {
    const isLocked = this.#link.current?.screenLock.isOn ?? false;
    return isLocked || this.#field.isPassword || asksForPasswords(this.focus()?.app);
  }

  async anchor(): Promise<Rectangle> {
    const { x } = this.#session();
    const pointer = pointerPlace(x);
    const window = windowBounds(x, Number(this.focus()?.window ?? x.root));
    return (await this.#field.caret(window)) ?? pointer;
  }

  async heldModifiers(): Promise<Modifiers> {
    const { x, keyboard } = this.#session();
    await x.roundTrip();
    return modifiersOf(keyboard.state.mods);
  }

  async readClipboard(): Promise<RichText> {
    return this.#session().clipboard.read();
  }

  async writeClipboard(content: RichText): Promise<void> {
    await this.#session().clipboard.write(content);
  }

  async readSelection(options: { formatted: boolean }): Promise<Selection | undefined> {
    const { clipboard, selection, pinger, edits, appKeys, quirks } = this.#session();
    await selection.caughtUp(pinger);
    const [selected, field] = await Promise.all([
      clipboard.readSelected(options),
      this.#field.current(),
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
    const { edits, appKeys } = this.#session();
    await edits.add(() => appKeys.perform(command));
  }

  readField(): Promise<string | undefined> {
    return this.#field.text();
  }

  open(url: string): Promise<void> {
    return openUrl(url, this.#env);
  }

  #session(): Session {
    const session = this.#link.current;
    if (!session) throw new Error("Tabext has no connection to the X server just now.");
    return session;
  }

  async #caughtUp(): Promise<Keymap | undefined> {
    const session = this.#link.current;
    // The first brings the news of a click, and the second the answer to where it went.
    await session?.x.roundTrip();
    await session?.x.roundTrip();
    return session?.keyboard.upcomingKeymap;
  }

  async #connect(): Promise<Session> {
    const listener: SessionListener = {
      onTitle: (focus) => this.#listener.onTitle(focus),
      onSelection: (pointer) => this.#listener.onSelection((this.#selectedAt = pointer)),
      onInput: (event) => this.#onInput(event),
    };
    const session = await openSession(this.#env, listener, this.#field);
    await session.grabs.want(this.#interception);
    await session.x.roundTrip();
    return session;
  }

  #onInput(event: InputEvent): boolean {
    this.#selectedAt = undefined;
    this.#field.noteInput(event);
    try {
      return this.#listener.onInput(event);
    } catch (error) {
      // The keyboard may be frozen, waiting for this answer.
      console.error("Tabext could not handle a key:", error);
      return false;
    }
  }

  /** A suspended process would freeze the keyboard at its next grab. It reconnects on waking. */
  readonly #onSuspend = async (): Promise<void> => {
    await this.#handOverClipboard();
    await this.#link.current?.close();
    process.kill(process.pid, "SIGSTOP");
  };

  async #handOverClipboard(): Promise<void> {
    const session = this.#link.current;
    await session?.edits.idle();
    await session?.clipboard.endLoan();
    if (session?.clipboard.kept) await handOver(session.clipboard.kept, this.#env);
  }

  #onOutage(reason: string | undefined): void {
    this.#listener.onOutage(reason);
    // Whatever was typed meanwhile went unseen.
    this.#onInput({ type: "focus", focus: this.focus() });
  }

  #onFieldMoved(): void {
    if (this.#link.current?.focus.inOverlay) return;
    this.#listener.onInput({ type: "focus", focus: this.focus() });
  }
}

export const kind: DesktopKind = {
  create: (env) => new X11Desktop(env),
  uiCapabilities: x11UiCapabilities,
};
