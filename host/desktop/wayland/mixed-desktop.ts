import { messageOf, type RichText } from "@tabext/sdk";
import { Emitter } from "../../base/emitter.ts";
import { comesTrue } from "../../base/time-limits.ts";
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
  type DesktopKind,
  type DesktopListener,
  type Interception,
  type Selection,
  type SystemDesktop,
} from "../desktop.ts";
import { gtkCapability } from "../linux/gtk-shell.ts";
import { linuxUi } from "../linux/linux-ui.ts";
import { trayCapability } from "../linux/tray/tray.ts";
import type { WatchOldTray } from "../linux/tray/xembed-icon.ts";
import type { DesktopUi } from "../ui.ts";
import { setUpCompositor } from "./setup/setup.ts";
import { WaylandSurfaces } from "./surfaces.ts";
import { WaylandDesktop } from "./wayland-desktop.ts";

const NOTHING: Interception = { keys: [], leadIn: "" };
/** Xwayland hears of the focus a moment after the compositor has moved it. */
const X_FOCUS_PATIENCE_MS = 500;

const noOldTray: WatchOldTray = (_env, listener) => {
  listener(false);
  return () => {};
};

/**
 * A Wayland session. Where the agent does not hear the keys of Xwayland's apps, the X11 desktop runs
 * beside it and has those apps alone. So each key is heard by one of the two, and never by both.
 */
export class MixedDesktop implements SystemDesktop {
  readonly ui: DesktopUi;
  readonly #env: NodeJS.ProcessEnv;
  readonly #native: WaylandDesktop;
  readonly #surfaces: WaylandSurfaces;
  readonly #xMoved = new Emitter();
  #x11: SystemDesktop | undefined;
  #x11Settled: Promise<void> = Promise.resolve();
  #listener = DEAF;
  #interception = NOTHING;
  #isRunning = false;
  #hasHadAgent = false;

  constructor(env: NodeJS.ProcessEnv = process.env) {
    this.#env = env;
    this.#native = new WaylandDesktop(env);
    this.#native.linked.on(() => this.#onLinked());
    this.#surfaces = new WaylandSurfaces(env);
    this.ui = linuxUi(env, {
      backend: "wayland",
      surfaces: this.#surfaces,
      watchOldTray: noOldTray,
    });
  }

  /** The one whose app has the keyboard. */
  get #inFront(): Desktop {
    return this.#x11?.focus() ? this.#x11 : this.#anywhere;
  }

  /** The one for what belongs to no app. */
  get #anywhere(): Desktop {
    return this.#native.current ? this.#native : (this.#x11 ?? this.#native);
  }

  async start(listener: DesktopListener): Promise<void> {
    this.#listener = listener;
    this.#isRunning = true;
    const failure = await this.#native
      .start(this.#listenerFor(this.#native))
      .catch((error: unknown) => error);
    this.#settleX11();
    await this.#x11Settled;
    if (failure && !this.#x11) throw failure;
  }

  async stop(): Promise<void> {
    this.#isRunning = false;
    this.#listener = DEAF;
    this.#settleX11();
    await this.#x11Settled;
    await this.#native.stop();
  }

  capabilities = (): Promise<Capability[]> => this.#native.capabilities();

  async mend(_name: string, options?: { onlyByAsking: boolean }): Promise<void> {
    if (!options?.onlyByAsking) await setUpCompositor(true, this.#env);
  }

  intercept(interception: Interception): void {
    this.#interception = interception;
    this.#x11?.intercept(interception);
    // GNOME would take these keys from an X app too, and could not give them back.
    this.#native.intercept(this.#x11?.focus() ? NOTHING : interception);
  }

  /** Our panels are the agent's, and X11 would wait in vain for one to take the keyboard. */
  divertKeys(panel: "form" | "palette", closed: Promise<unknown>): void {
    if (this.#native.current || panel === "palette") this.#anywhere.divertKeys?.(panel, closed);
  }

  async refocus(focus: Focus): Promise<boolean> {
    const isBack = await this.#anywhere.refocus(focus);
    if (isBack && this.#native.current?.focus.window?.isXwayland) {
      await comesTrue(() => this.#inFront === this.#x11, this.#xMoved, X_FOCUS_PATIENCE_MS);
    }
    return isBack;
  }

  focus = (): Focus | undefined => this.#anywhere.focus();
  readClipboard = (): Promise<RichText> => this.#inFront.readClipboard();
  writeClipboard = (content: RichText): Promise<void> => this.#inFront.writeClipboard(content);
  open = (url: string): Promise<void> => this.#native.open(url);
  edit = (plan: () => Edit | undefined): Promise<EditOutcome> => this.#inFront.edit(plan);
  markCaret = async (typed: string): Promise<CaretMark | undefined> =>
    this.#inFront.markCaret?.(typed);
  inPasswordField = (): boolean => this.#inFront.inPasswordField();
  anchor = (): Promise<Rectangle> => this.#inFront.anchor();
  heldModifiers = (): Promise<Modifiers> => this.#inFront.heldModifiers();
  readSelection = (options: { formatted: boolean }): Promise<Selection | undefined> =>
    this.#inFront.readSelection(options);
  perform = (command: AppCommand): Promise<void> => this.#inFront.perform(command);
  readField = (): Promise<string | undefined> => this.#inFront.readField();

  #listenerFor(desktop: Desktop): DesktopListener {
    if (this.#listener === DEAF) return DEAF;
    const isNative = desktop === this.#native;
    const onInput = (event: InputEvent): boolean => {
      if (event.type === "click")
        return desktop === this.#inFront && this.#listener.onInput({ type: "click" });
      if (event.type !== "focus") return this.#listener.onInput(event);
      if (!isNative) this.#onXFocus();
      const isHeard = isNative || desktop === this.#inFront;
      return isHeard && this.#listener.onInput({ type: "focus", focus: this.focus() });
    };
    return {
      onInput,
      onTitle: (focus) => desktop === this.#anywhere && this.#listener.onTitle(focus),
      onSelection: (pointer) => desktop === this.#inFront && this.#listener.onSelection(pointer),
      onOutage: (reason) => isNative && this.#listener.onOutage(reason),
    };
  }

  #onXFocus(): void {
    this.intercept(this.#interception);
    this.#xMoved.emit();
  }

  #onLinked(): void {
    const session = this.#native.current;
    this.#surfaces.usePanels(session?.abilities.hasPanels ? session.panels : undefined);
    this.#hasHadAgent ||= session !== undefined;
    session?.focus.looked.on(() => this.#settleX11());
    this.#settleX11({ afresh: session !== undefined });
  }

  /** GNOME starts Xwayland for its first client, so that is left to an app. */
  #needsX11(): boolean {
    const session = this.#native.current;
    if (!this.#isRunning || !this.#env["DISPLAY"]) return false;
    // When the compositor has gone, its display's number may pass to any other X server.
    if (!session) return !this.#hasHadAgent;
    if (session.abilities.keys === "all-apps" && session.abilities.knowsWindows) return false;
    return (
      session.abilities.keys !== "text-fields" ||
      this.#x11 !== undefined ||
      session.focus.window?.isXwayland === true
    );
  }

  #settleX11({ afresh } = { afresh: false }): void {
    this.#x11Settled = this.#x11Settled.then(async () => {
      if (afresh || !this.#needsX11()) await this.#stopX11();
      if (!this.#x11 && this.#needsX11()) await this.#startX11();
    });
  }

  async #stopX11(): Promise<void> {
    const running = this.#x11;
    if (!running) return;
    this.#x11 = undefined;
    this.#surfaces.useSpare(undefined);
    this.intercept(this.#interception);
    await Promise.all([running.stop(), running.ui.stop()]);
  }

  async #startX11(): Promise<void> {
    const x11 = (await import("../x11/x11-desktop.ts")).kind.create(this.#env);
    try {
      await x11.start(this.#listenerFor(x11));
    } catch (error) {
      return console.error(`Xwayland's apps are not served. ${messageOf(error)}`);
    }
    this.#x11 = x11;
    this.#onXFocus();
    if (this.#listener === DEAF || this.#native.current?.abilities.hasPanels) return;
    x11.ui.start();
    this.#surfaces.useSpare(x11.ui.surfaces);
  }
}

export const kind: DesktopKind = {
  create: (env) => new MixedDesktop(env),
  uiCapabilities: () => Promise.all([gtkCapability(), trayCapability(process.env, noOldTray)]),
  setUp: (isWanted) => setUpCompositor(isWanted, process.env),
};
