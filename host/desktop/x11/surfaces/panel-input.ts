import type { DeviceEvent, FocusEvent } from "x11";
import type { Rectangle } from "../../../engine/input.ts";
import { InputMethod, type RawKey } from "../../linux/input-method.ts";
import { type Point, type SurfaceInput, type SurfaceKind, WHEEL_NOTCH } from "../../ui.ts";
import { activate, GRAB_MODES } from "../activation.ts";
import type { Connection } from "../connection.ts";
import { KeyDecoder } from "../../linux/keys/key-decoder.ts";
import type { Keymap, Stroke } from "../../linux/keys/keymap.ts";

const BUTTONS = { main: 1, secondary: 3, up: 4, down: 5 };
const ONLY_UNDER_THE_POINTER = 5;

/** The connection that hears every key and click. */
export interface Bystander {
  /** Resolves once it has looked at where the last click went, and knows the newest keymap. */
  caughtUp(): Promise<Keymap | undefined>;
}

interface InputParts {
  x: Connection;
  env: NodeJS.ProcessEnv;
  bystander: Bystander;
  /** The panel that is on show in this window. */
  kindOf(window: number): SurfaceKind | undefined;
  hear(kind: SurfaceKind, input: SurfaceInput): void;
}

/** While the focus is on the root, the window under the pointer gets such events too. */
function isOwnFocus({ mode, detail }: FocusEvent): boolean {
  return !GRAB_MODES.has(mode) && detail !== ONLY_UNDER_THE_POINTER;
}

function strokeOf({ keycode, state }: Pick<RawKey, "keycode" | "state">): Stroke {
  return { keycode, mods: state & 0xff, group: (state >> 13) & 0b11 };
}

/** Tells, in order, what the user does in the panels' windows. */
export class PanelInput {
  readonly #parts: InputParts;
  readonly #decoder = new KeyDecoder();
  #lastInLine: Promise<unknown> = Promise.resolve();
  #keymap: Keymap | undefined;
  /** While the window that has a text field has the keyboard. */
  #inputMethod: InputMethod | undefined;
  #caret: Rectangle | undefined;
  #pressedAt: Point | undefined;

  constructor(parts: InputParts) {
    this.#parts = parts;
    const { x } = parts;
    const dismiss = (window: number): void =>
      this.#inTurn(() => this.#tell(window, { type: "dismiss" }));
    x.on("MotionNotify", (event) => this.#tell(event.wid, { type: "hover", at: event }));
    x.on(
      "LeaveNotify",
      ({ wid, mode }) => GRAB_MODES.has(mode) || this.#tell(wid, { type: "hover", at: undefined }),
    );
    x.on("ButtonPress", (event) => this.#onPress(event));
    x.on("ButtonRelease", (event) => this.#onRelease(event));
    x.on("KeyPress", (event) => this.#inTurn(() => this.#onKey(event, false)));
    x.on("KeyRelease", (event) => this.#inTurn(() => this.#onKey(event, true)));
    x.on("MapNotify", ({ wid }) => parts.kindOf(wid) && void activate(x, wid));
    x.on("FocusIn", (event) => isOwnFocus(event) && this.#beginTyping(event.wid));
    x.on("FocusOut", (event) => isOwnFocus(event) && dismiss(event.wid));
    x.on(
      "ClientMessage",
      ({ wid, data }) => data[0] === x.client.atoms["WM_DELETE_WINDOW"] && dismiss(wid),
    );
  }

  /** On the screen. */
  moveCaret(caret: Rectangle): void {
    this.#caret = caret;
    this.#inputMethod?.moveCaret(caret);
  }

  endTyping(): void {
    this.#inputMethod?.close();
    this.#inputMethod = undefined;
    this.#decoder.reset();
  }

  #beginTyping(window: number): void {
    if (this.#inputMethod || !this.#parts.kindOf(window)) return;
    this.#inputMethod = new InputMethod(this.#parts.env, {
      onCommit: (text) => this.#tell(window, { type: "typed", input: { type: "text", text } }),
      onComposing: (text) => this.#tell(window, { type: "composing", text }),
      onKey: (key) => this.#type(window, key),
    });
    if (this.#caret) this.#inputMethod.moveCaret(this.#caret);
  }

  #tell(window: number, input: SurfaceInput): void {
    const kind = this.#parts.kindOf(window);
    if (kind) this.#parts.hear(kind, input);
  }

  /** A click may hide its panel, and would then seem to have gone to the app below. */
  #inTurn(step: () => unknown): void {
    const caughtUp = this.#parts.bystander.caughtUp();
    const take = async (): Promise<void> => {
      this.#keymap = await caughtUp;
      await step();
    };
    this.#lastInLine = this.#lastInLine.then(take).catch(console.error);
  }

  #onPress(event: DeviceEvent): void {
    const { wid, keycode: button } = event;
    if (button !== BUTTONS.up && button !== BUTTONS.down) return void (this.#pressedAt = event);
    this.#tell(wid, {
      type: "wheel",
      at: event,
      distance: button === BUTTONS.up ? -WHEEL_NOTCH : WHEEL_NOTCH,
    });
  }

  #onRelease(event: DeviceEvent): void {
    const { wid, keycode: button } = event;
    if (button !== BUTTONS.main && button !== BUTTONS.secondary) return;
    const secondary = button === BUTTONS.secondary;
    const from = this.#pressedAt;
    this.#inTurn(() => this.#tell(wid, { type: "click", from, at: event, secondary }));
  }

  async #onKey({ wid, keycode, buttons: state }: DeviceEvent, isRelease: boolean): Promise<void> {
    const keysym = this.#keymap?.keysymOf(strokeOf({ keycode, state })) ?? 0;
    const key = { keysym, keycode, state, isRelease };
    if (!(await this.#inputMethod?.takes(key))) this.#type(wid, key);
  }

  #type(window: number, key: RawKey): void {
    if (key.isRelease || !this.#keymap) return;
    const input = this.#decoder.decode(strokeOf(key), this.#keymap);
    if (input?.type === "text" || input?.type === "key")
      this.#tell(window, { type: "typed", input });
  }
}
