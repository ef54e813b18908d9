import { Variant } from "@jellybrick/dbus-next";
import { writeFile } from "node:fs/promises";
import { Emitter } from "../../../base/emitter.ts";
import { within } from "../../../base/time-limits.ts";
import { type Address, BUS_ITSELF } from "../../linux/accessibility/bus.ts";
import { Connection, type Values } from "../../linux/dbus/connection.ts";
import { serve } from "../../linux/dbus/serve.ts";
import type { OnWindow, Windows } from "./windows.ts";

const KEYBOARD: Address = ["org.kde.KWin", "/VirtualKeyboard"];
const KEYBOARD_INTERFACE = "org.kde.kwin.VirtualKeyboard";
const SCRIPTING: Address = ["org.kde.KWin", "/Scripting"];
const OURS = "org.tabext.Agent";
const PROPERTIES = "org.freedesktop.DBus.Properties";
const SCRIPT_PATIENCE_MS = 10_000;
/** When KWin ends us, it answers nothing until we have gone. */
const SENDING_MS = 50;

/** `tell` comes before each of these. */
const FOLLOW_FOCUS = `
let followed;
function report() {
  const active = workspace.activeWindow;
  if (!active) return tell("Window", "null");
  const { x, y, width, height } = active.frameGeometry;
  const at = { x: x + width / 2, y: y + height / 2 };
  const { internalId, resourceClass, caption, pid } = active;
  tell("Window", JSON.stringify({ id: String(internalId), appId: resourceClass, title: caption, pid, at }));
}
function follow() {
  const signalsOf = (window) => (window ? [window.captionChanged, window.outputChanged] : []);
  try {
    for (const signal of signalsOf(followed)) signal.disconnect(report);
  } catch (windowIsGone) {}
  followed = workspace.activeWindow;
  for (const signal of signalsOf(followed)) signal.connect(report);
  report();
}
workspace.windowActivated.connect(follow);
follow();`;

const activation = (id: string): string => `
const wanted = workspace.windowList().find((window) => String(window.internalId) === ${JSON.stringify(id)});
if (wanted) workspace.activeWindow = wanted;
tell("Activated", String(Boolean(wanted)));`;

/** Switches input methods as a whole, or the one context, on or off. */
export async function setInKWin(
  bus: Connection | undefined,
  name: "enabled" | "active",
  isOn: boolean,
): Promise<void> {
  await bus?.call(KEYBOARD, `${PROPERTIES}.Set`, [
    "ssv",
    KEYBOARD_INTERFACE,
    name,
    new Variant("b", isOn),
  ]);
}

/** What KWin does only over D-Bus. It tells of windows to no client, but it does to a script. */
export class KWin implements Windows {
  isAvailable = false;
  /** It has a program for that, which may not be ours. */
  hasInputMethod = false;
  readonly #bus = Connection.toSession(process.env);
  readonly #scriptPath: string;
  #isAwaited = false;
  readonly #reported = new Emitter<string>();
  readonly #activated = new Emitter<string>();

  constructor(scriptPath: string, onWindow: OnWindow) {
    this.#scriptPath = scriptPath;
    // A report that comes after the host was told of none would have it hear keys that it leaves to X11.
    this.#reported.on((json) => this.#isAwaited && onWindow(JSON.parse(json) ?? undefined));
    const passOn = (emitter: Emitter<string>): { takes: string[]; run(text: string): [] } => ({
      takes: ["s"],
      run: (text) => (emitter.emit(text), []),
    });
    const methods = { Window: passOn(this.#reported), Activated: passOn(this.#activated) };
    if (this.#bus) serve(this.#bus, "/", { [OURS]: { methods } });
  }

  async start(): Promise<void> {
    const property: Values = ["ss", KEYBOARD_INTERFACE, "available"];
    const [available] = (await this.#bus?.call(KEYBOARD, `${PROPERTIES}.Get`, property)) ?? [];
    this.hasInputMethod = available instanceof Variant && available.value === true;
    this.#isAwaited = true;
    this.isAvailable ||= (await this.#run("focus", FOLLOW_FOCUS, this.#reported)) !== undefined;
    this.#isAwaited = this.isAvailable;
  }

  async stop(): Promise<void> {
    const unloading = ["focus", "activate"].map((name) =>
      this.#script("unloadScript", ["s", `tabext-${name}`]),
    );
    await within(SENDING_MS, Promise.all(unloading));
  }

  /** KWin would go on giving all keys to an input method that has gone, while its context lasts. */
  async endContext(): Promise<void> {
    await within(SENDING_MS, setInKWin(this.#bus, "active", false));
  }

  askForContext(): void {
    void this.#bus?.call(KEYBOARD, `${KEYBOARD_INTERFACE}.forceActivate`);
  }

  async activate(id: string): Promise<boolean> {
    return (await this.#run("activate", activation(id), this.#activated)) === "true";
  }

  #script(method: string, values?: Values): Promise<unknown> | undefined {
    return this.#bus?.call(SCRIPTING, `org.kde.kwin.Scripting.${method}`, values);
  }

  /** Gives the first thing that the script tells. */
  async #run(name: string, script: string, told: Emitter<string>): Promise<string | undefined> {
    if (!(await this.#script("unloadScript", ["s", `tabext-${name}`]))) return undefined;
    // KWin lets go of a script only after its answer.
    await this.#bus?.call(BUS_ITSELF, `${BUS_ITSELF[0]}.GetId`);
    const address = [this.#bus?.name, "/", OURS].map((part) => JSON.stringify(part)).join();
    const path = `${this.#scriptPath}.${name}.js`;
    await writeFile(
      path,
      `const tell = (what, text) => callDBus(${address}, what, text);${script}`,
    );
    const answer = told.next();
    await this.#script("loadScript", ["ss", path, `tabext-${name}`]);
    await this.#script("start");
    return within(SCRIPT_PATIENCE_MS, answer);
  }
}
