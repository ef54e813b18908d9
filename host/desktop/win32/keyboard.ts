import type { InputEvent, TypedInput } from "../../engine/input.ts";
import type { Interception } from "../desktop.ts";
import { CLOSING_KEYS, Diversion } from "../editing/diversion.ts";
import type { EditQueue } from "../editing/edit-queue.ts";
import { Editor } from "../editing/editor.ts";
import type { AppKind, FieldPort } from "../editing/ports.ts";
import { styleCloser } from "../editing/style-closer.ts";
import type { Link } from "../reconnecting.ts";
import { AppKeys } from "../tap/app-keys.ts";
import type { Clipboard } from "../tap/clipboard.ts";
import { KeyStream } from "../tap/key-stream.ts";
import type { HeardKey } from "../tap/protocol.ts";
import { keyFor, PASTE_KEYS } from "./apps.ts";
import type { FocusTracker } from "./focus.ts";
import type { Helper } from "./helper-thread.ts";

export interface KeyboardParts {
  helper: Helper<"keys">;
  clipboard: Clipboard;
  focus: FocusTracker;
  field: FieldPort;
  kind(): AppKind;
  /** Gives true to keep an intercepted key from the app. */
  report(event: InputEvent): boolean;
  typeInPalette(input: TypedInput): void;
}

/** Nothing for a key that is the system's, such as Alt+Tab. */
function paletteInputOf({ combo, text }: HeardKey): TypedInput | undefined {
  if (text !== undefined) return { type: "text", text };
  if (!combo || combo.meta || (combo.alt && /^(Tab|Escape|F4)$/.test(combo.key))) return undefined;
  return { type: "key", combo, intercepted: false };
}

/** One life of the hook's thread: the user's keys, and our edits between them. */
export class Keyboard implements Link {
  readonly helper: Helper<"keys">;
  readonly lost: Promise<string>;
  readonly edits: EditQueue;
  readonly appKeys: AppKeys;
  readonly editor: Editor;
  readonly diversion: Diversion;
  readonly #parts: KeyboardParts;
  readonly #stream: KeyStream;
  #interception: Interception = { keys: [], leadIn: "" };

  constructor(parts: KeyboardParts) {
    const { helper, clipboard, focus, field, kind } = parts;
    this.#parts = parts;
    this.helper = helper;
    this.lost = helper.lost;
    this.#stream = new KeyStream({
      helper,
      clipboard,
      pasteKeys: PASTE_KEYS,
      report: (event) => this.#report(event),
      capture: (key) => focus.isInPalette && this.#typeInPalette(key),
      relay: (key) => this.editor.relay(key),
    });
    this.edits = this.#stream.edits;
    this.diversion = new Diversion({ edits: this.edits, focus });
    this.appKeys = new AppKeys(helper, clipboard, (command) =>
      keyFor(command, focus.current?.app, kind()),
    );
    this.editor = new Editor({
      keys: this.appKeys,
      clipboard: this.appKeys,
      field,
      style: styleCloser(() => focus.current),
      focus: { window: () => focus.place, kind },
    });

    helper.reports.on((report) => {
      if (report.type === "key") this.#stream.hear(report);
      if (report.type === "waiting") helper.tell("ping");
    });
    void this.lost.then(focus.looked.on(() => this.intercept(this.#interception)));
  }

  /** The palette takes all keys. In a form, those that close it are followed by a wait. */
  intercept(interception: Interception): void {
    const { inOverlay, isInPalette } = this.#parts.focus;
    this.#interception = interception;
    this.#stream.intercept(
      inOverlay ? { keys: CLOSING_KEYS, leadIn: "", takesAll: isInPalette } : interception,
    );
  }

  close(): Promise<void> {
    return this.helper.close();
  }

  #report(event: InputEvent): boolean {
    if (!this.#parts.focus.inOverlay) return this.#parts.report(event);
    this.diversion.noteKey(event);
    return false;
  }

  #typeInPalette(key: HeardKey): boolean {
    const input = paletteInputOf(key);
    if (!input) return false;
    this.diversion.noteKey(input);
    this.#parts.typeInPalette(input);
    return true;
  }
}
