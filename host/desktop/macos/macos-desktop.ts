import { type RichText, TabextError } from "@tabext/sdk";
import { setTimeout as sleep } from "node:timers/promises";
import { within } from "../../base/time-limits.ts";
import { schemeOf } from "../../base/urls.ts";
import type {
  Edit,
  EditOutcome,
  Focus,
  InputEvent,
  Modifiers,
  Rectangle,
} from "../../engine/input.ts";
import { runProgram } from "../../os/programs.ts";
import {
  type AppCommand,
  type Capability,
  DEAF,
  type DesktopKind,
  type DesktopListener,
  type Interception,
  reportSafely,
  type Selection,
  type SystemDesktop,
} from "../desktop.ts";
import { Editor } from "../editing/editor.ts";
import { type AppKind, isSpreadsheet } from "../editing/ports.ts";
import { type Link, Reconnecting } from "../reconnecting.ts";
import { AppKeys } from "../tap/app-keys.ts";
import { Clipboard } from "../tap/clipboard.ts";
import { KeyStream } from "../tap/key-stream.ts";
import { Mouse } from "../tap/mouse.ts";
import { copiesOnlySelections, isTerminal, keyFor, PASTE_KEYS } from "./apps.ts";
import {
  askForPermission,
  describeSecureInput,
  permissionCapabilities,
  secureInputCapability,
} from "./capabilities.ts";
import { cocoaCapabilities, cocoaUi } from "./cocoa-shell.ts";
import { FrontTracker } from "./front-tracker.ts";
import { type Helper, type Launch, launchHelper, openHelper } from "./helper-process.ts";

const CARET_PATIENCE_MS = 20;
/** Nothing says when the keyboard is back with the app, once a panel of ours has closed. */
const KEYBOARD_RETURN_MS = 60;

interface Keyboard extends Link {
  helper: Helper<"keys">;
  stream: KeyStream;
  appKeys: AppKeys;
  editor: Editor;
}

/** The host's side of macOS. It makes no native call: those are all in its helper processes. */
export class MacosDesktop implements SystemDesktop {
  /** Our panels never bring their app to the front, so only they know what is meant for them. */
  readonly ui = cocoaUi();
  readonly #launch: Launch;
  readonly #clipboard = new Clipboard(() => this.#apps());
  readonly #front = new FrontTracker(async () => this.#apps().call("front"));
  readonly #mouse = new Mouse(
    ({ place }) => this.ui.pages.covers(place),
    async (place) => this.#apps().call("maySelectAt", place),
  );
  readonly #outages: Partial<Record<"keys" | "apps" | "secureInput", string | undefined>> = {};
  readonly #keysLink = new Reconnecting(
    () => this.#connectKeys(),
    (reason) => this.#onOutage("keys", reason),
  );
  readonly #appsLink = new Reconnecting(
    () => this.#connectApps(),
    (reason) => this.#onOutage("apps", reason),
  );
  #listener = DEAF;
  #interception: Interception = { keys: [], leadIn: "" };

  constructor(launch = launchHelper) {
    this.#launch = launch;
    this.#front.moved.on((focus) => this.#report({ type: "focus", focus }));
    this.#front.retitled.on((focus) => this.#listener.onTitle(focus));
    this.#front.blocked.on((app) => this.#onOutage("secureInput", app && describeSecureInput(app)));
    this.#mouse.selected.on((place) => this.#listener.onSelection(place));
    this.#mouse.clicked.on(() => {
      this.#clipboard.noteUserAction();
      this.#report({ type: "click" });
    });
  }

  /** Also resolves without the permissions. That is an outage, which ends with the grant. */
  async start(listener: DesktopListener): Promise<void> {
    await this.#appsLink.start();
    this.#listener = listener;
    await this.#keysLink.startOrRetry();
  }

  async stop(): Promise<void> {
    this.#listener = DEAF;
    await this.#keysLink.current?.stream.edits.idle();
    await this.#clipboard.endLoan();
    await Promise.all([this.#keysLink.stop(), this.#appsLink.stop()]);
    this.#front.stop();
  }

  async capabilities(): Promise<Capability[]> {
    const apps = this.#appsLink.current;
    const helper = apps ?? openHelper("apps", this.#launch);
    const [permissions, front] = await Promise.all([
      permissionCapabilities(this.#launch),
      helper.call("front").catch(() => undefined),
    ]);
    if (!apps) await helper.close();
    return front ? [...permissions, secureInputCapability(front.secureInputOwner)] : permissions;
  }

  mend(name: string): Promise<void> {
    return askForPermission(this.#launch, name);
  }

  intercept(interception: Interception): void {
    this.#interception = interception;
    this.#keysLink.current?.stream.intercept(interception);
  }

  edit(plan: () => Edit | undefined): Promise<EditOutcome> {
    return this.#inTurn(async ({ editor }) => {
      const edit = plan();
      return edit ? editor.apply(edit) : "made";
    });
  }

  focus(): Focus | undefined {
    return this.#front.current.focus;
  }

  async refocus({ window, pid }: Focus): Promise<boolean> {
    if (pid !== undefined && pid !== this.focus()?.pid) await this.#apps().call("activate", pid);
    await sleep(KEYBOARD_RETURN_MS);
    await this.#front.look();
    return this.focus()?.window === window;
  }

  /** Secure Input needs no say here: while it is on, macOS shows us no key. */
  inPasswordField(): boolean {
    return this.#front.current.isPassword;
  }

  async anchor(): Promise<Rectangle> {
    const caret = await within(CARET_PATIENCE_MS, this.#apps().call("caret"));
    return caret ?? this.#keyboard().helper.call("pointer");
  }

  async heldModifiers(): Promise<Modifiers> {
    return this.#keyboard().helper.call("modifiers");
  }

  async readClipboard(): Promise<RichText> {
    return this.#apps().call("readClipboard");
  }

  writeClipboard(content: RichText): Promise<void> {
    return this.#clipboard.write(content);
  }

  async readSelection({ formatted }: { formatted: boolean }): Promise<Selection | undefined> {
    const { text, editable, page } = await this.#apps().call("selection");
    if (text === "" || this.inPasswordField()) return undefined;
    const app = this.focus()?.app;
    const needsCopy = text === undefined ? copiesOnlySelections(app) : formatted;
    const copy = needsCopy ? await this.#inTurn(({ appKeys }) => appKeys.copyAside()) : undefined;
    const selected = text ?? copy?.text;
    if (!selected) return undefined;
    const facts = { editable: editable && !isTerminal(app), ...(page && { page }) };
    return { ...(formatted && copy), text: selected, ...facts };
  }

  perform(command: AppCommand): Promise<void> {
    return this.#inTurn(({ appKeys }) => appKeys.perform(command));
  }

  async readField(): Promise<string | undefined> {
    return isTerminal(this.focus()?.app) ? undefined : this.#apps().call("fieldText");
  }

  async open(url: string): Promise<void> {
    const scheme = schemeOf(url);
    const { exitCode } = await runProgram("/usr/bin/open", [url]);
    if (exitCode !== 0) throw new TabextError("failed", `No app opened this ${scheme} link.`);
  }

  async #inTurn<Result>(work: (keyboard: Keyboard) => Promise<Result>): Promise<Result> {
    const keyboard = this.#keyboard();
    return keyboard.stream.edits.add(() => work(keyboard));
  }

  #kind(): AppKind {
    if (isTerminal(this.focus()?.app)) return "terminal";
    return isSpreadsheet(this.focus()) ? "spreadsheet" : "other";
  }

  #keyboard(): Keyboard {
    return this.#keysLink.current ?? this.#failFor("keys");
  }

  #apps(): Helper<"apps"> {
    return this.#appsLink.current ?? this.#failFor("apps");
  }

  #failFor(part: "keys" | "apps"): never {
    throw new TabextError("unavailable", this.#outages[part] ?? "Tabext is not running.");
  }

  async #connectApps(): Promise<Helper<"apps">> {
    const helper = openHelper("apps", this.#launch);
    helper.reports.on((report) => {
      if (report.type === "front") this.#front.update(report.front);
      else this.#clipboard.noteRead();
    });
    this.#front.update(await helper.firstCall("front"));
    return helper;
  }

  /** Each attempt is a new process, which is sure to see a permission granted meanwhile. */
  async #connectKeys(): Promise<Keyboard> {
    const helper = openHelper("keys", this.#launch);
    const stream = new KeyStream({
      helper,
      clipboard: this.#clipboard,
      pasteKeys: PASTE_KEYS,
      report: (event) => this.#onKey(event),
    });
    helper.reports.on((report) => {
      if (report.type === "key") stream.hear(report);
      this.#mouse.hear(report);
      // Nothing announces Secure Input, which a click in a menu may have turned on.
      if (report.type === "mouseUp") void this.#front.look();
    });
    await helper.firstCall("listen");
    stream.intercept(this.#interception);
    const appKeys = new AppKeys(helper, this.#clipboard, keyFor);
    const focus = { window: () => this.focus()?.window, kind: () => this.#kind() };
    const editor = new Editor({ keys: appKeys, clipboard: appKeys, focus });
    return { helper, stream, appKeys, editor, lost: helper.lost, close: () => helper.close() };
  }

  #onKey(event: InputEvent): boolean {
    if (!this.#front.current.isObserved) void this.#front.look();
    return !this.ui.pages.hasKeyboard && this.#report(event);
  }

  #report(event: InputEvent): boolean {
    return reportSafely(this.#listener, event);
  }

  #onOutage(part: "keys" | "apps" | "secureInput", reason: string | undefined): void {
    const outages = this.#outages;
    const before = outages.keys ?? outages.apps ?? outages.secureInput;
    outages[part] = reason;
    const after = outages.keys ?? outages.apps ?? outages.secureInput;
    if (after === before) return;
    this.#listener.onOutage(after);
    // Whatever was typed meanwhile went unseen.
    this.#report({ type: "focus", focus: this.focus() });
    if (part === "keys") void this.#front.look();
  }
}

export const kind: DesktopKind = {
  create: () => new MacosDesktop(),
  uiCapabilities: cocoaCapabilities,
};
