import { Variant } from "@jellybrick/dbus-next";
import type { Rectangle } from "../../engine/input.ts";
import type { Address } from "./accessibility/bus.ts";
import { Connection, type Values } from "./dbus/connection.ts";
import { FIRST_KEYCODE } from "./keysyms.ts";

/** IBus serves sandboxed apps here, and Fcitx 5 does so under the same name. */
const PORTAL: Address = ["org.freedesktop.portal.IBus", "/org/freedesktop/IBus"];
const CONTEXT = "org.freedesktop.IBus.InputContext";
/** `PREEDIT_TEXT | FOCUS`: we show the unfinished text, and it shows its candidates. */
const CAPABILITIES = 0b1001;
const RELEASED = 1 << 30;

export interface RawKey {
  keysym: number;
  keycode: number;
  /** The modifiers and the layout, as X has them. */
  state: number;
  isRelease: boolean;
}

export interface InputMethodListener {
  onCommit(text: string): void;
  onComposing(text: string): void;
  /** A key that it took, and has handed back. */
  onKey(key: RawKey): void;
}

/** An `IBusText` has its name, its attachments, and then its string. */
function textOf(value: unknown): string {
  const text: unknown = value instanceof Variant && value.value?.[2];
  return typeof text === "string" ? text : "";
}

/** The user's input method, for one field of ours, from its opening to its closing. */
export class InputMethod {
  readonly #bus: Connection | undefined;
  readonly #context: Promise<Address | undefined>;

  constructor(env: NodeJS.ProcessEnv, listener: InputMethodListener) {
    const bus = (this.#bus = Connection.toSession(env));
    const on = (member: string, hear: (body: unknown[]) => void): void =>
      bus?.onSignal({ sender: PORTAL[0], interface: CONTEXT, member }, hear);
    on("CommitText", ([text]) => listener.onCommit(textOf(text)));
    on("UpdatePreeditText", ([text, , isShown]) =>
      listener.onComposing(isShown ? textOf(text) : ""),
    );
    on("HidePreeditText", () => listener.onComposing(""));
    on("ForwardKeyEvent", (body) => {
      const [keysym = 0, code = 0, state = 0] = body.map(Number);
      listener.onKey({
        keysym,
        keycode: code + FIRST_KEYCODE,
        state,
        isRelease: (state & RELEASED) !== 0,
      });
    });
    this.#context = this.#open();
  }

  /** Offers it a key. With no input method, or once it has failed to answer, it takes none. */
  async takes({ keysym, keycode, state, isRelease }: RawKey): Promise<boolean> {
    const key: Values = [
      "uuu",
      keysym,
      keycode - FIRST_KEYCODE,
      state | (isRelease ? RELEASED : 0),
    ];
    const answer = await this.#call("ProcessKeyEvent", key);
    if (answer === undefined) this.close();
    return answer?.[0] === true;
  }

  /** On the screen. Its candidates go beside that. */
  moveCaret({ x, y, width, height }: Rectangle): void {
    void this.#call("SetCursorLocation", ["iiii", x, y, width, height]);
  }

  /** The context ends with the connection. */
  close(): void {
    this.#bus?.close();
  }

  async #open(): Promise<Address | undefined> {
    const create = "org.freedesktop.IBus.Portal.CreateInputContext";
    const [path] = (await this.#bus?.call(PORTAL, create, ["s", "Tabext"])) ?? [];
    if (typeof path !== "string") return undefined;
    const context: Address = [PORTAL[0], path];
    await this.#bus?.call(context, `${CONTEXT}.SetCapabilities`, ["u", CAPABILITIES]);
    await this.#bus?.call(context, `${CONTEXT}.FocusIn`);
    return context;
  }

  async #call(method: string, values: Values): Promise<unknown[] | undefined> {
    const context = await this.#context;
    return context && this.#bus?.call(context, `${CONTEXT}.${method}`, values);
  }
}
