// Windows's own text controls, and those built on them, which answer plain messages.
import { normalizeLineEnds } from "@tabext/sdk";
import type { Handle } from "../../../os/win32/dll.ts";
import { classOf, styleOf } from "../native/front-window.ts";
import { textFrom } from "../native/memory.ts";
import { send } from "../native/send.ts";
import { toWindowsLines } from "./clipboard-formats.ts";
import { LONGEST_FIELD, type Reading, type TextField } from "./text-field.ts";

const MESSAGE = {
  getText: 0xd,
  getLength: 0xe,
  getSelection: 0xb0,
  select: 0xb1,
  showCaret: 0xb7,
  replaceSelection: 0xc2,
};
const STYLE = { multiLine: 0x4, password: 0x20, readOnly: 0x800 };
/** By their class in Windows itself, in Windows Forms, Delphi and Visual Basic. */
const PLAIN_CLASS = /^(Edit|WindowsForms\d+\.Edit\..*|TEdit|TMemo|ThunderRT\dTextBox)$/i;
const RICH_CLASS = /^(WindowsForms\d+\.)?RichEdit(20|50|60|D2D)/i;

interface Contents {
  /** As the control counts it: a line break is two units, or in a rich control one. */
  text: string;
  start: number;
  end: number;
}

export function kindOfControl(window: Handle): "plain" | "rich" | undefined {
  const name = classOf(window);
  if (PLAIN_CLASS.test(name)) return "plain";
  return RICH_CLASS.test(name) ? "rich" : undefined;
}

export function isPasswordControl(window: Handle): boolean {
  return (styleOf(window) & STYLE.password) !== 0 && kindOfControl(window) !== undefined;
}

/** The place that is `back` units before `end`, where a line break counts as one. */
function placeBefore(text: string, end: number, back: number): number {
  let place = end;
  for (let count = 0; count < back && place > 0; count++)
    place -= text.endsWith("\r\n", place) ? 2 : 1;
  return place;
}

export class EditControl implements TextField {
  readonly id: string;
  readonly isPassword: boolean;
  readonly isEditable: boolean;
  readonly isPrompt = true;
  readonly isStandIn = false;
  readonly replace: TextField["replace"];
  readonly #window: Handle;
  readonly #isRich: boolean;

  constructor(window: Handle) {
    const style = styleOf(window);
    this.#window = window;
    this.#isRich = kindOfControl(window) === "rich";
    this.id = String(window);
    this.isPassword = (style & STYLE.password) !== 0;
    this.isEditable = (style & STYLE.readOnly) === 0;
    // Lists and checks hang on the keys of a single line, and a rich control hides parts of its text.
    const takesText = !this.#isRich && (style & STYLE.multiLine) !== 0;
    this.replace = takesText ? (back, text) => this.#replace(back, text) : undefined;
  }

  read(reach: number): Reading | undefined {
    const contents = this.#contents();
    if (!contents) return undefined;
    const { text, start, end } = contents;
    return {
      before: normalizeLineEnds(text.slice(placeBefore(text, start, reach), start)),
      hasSelection: end > start,
      isBlank: text === "",
      state: [start, end, text.length].join(),
    };
  }

  selected(): string | undefined {
    const contents = this.#contents();
    return contents && normalizeLineEnds(contents.text.slice(contents.start, contents.end));
  }

  whole(): string | undefined {
    const contents = this.#contents();
    return contents && normalizeLineEnds(contents.text);
  }

  placeCaret(back: number): boolean {
    const contents = this.#contents();
    if (!contents) return false;
    const place = placeBefore(contents.text, contents.start, back);
    const isPlaced = typeof send(this.#window, MESSAGE.select, place, place) === "number";
    send(this.#window, MESSAGE.showCaret);
    return isPlaced;
  }

  #replace(back: number, text: string): void {
    const contents = this.#contents();
    if (!contents) return;
    const start = placeBefore(contents.text, contents.start, back);
    if (typeof send(this.#window, MESSAGE.select, start, contents.end) !== "number") return;
    const canBeUndone = 1;
    const units = Buffer.from(`${toWindowsLines(text)}\0`, "utf16le");
    send(this.#window, MESSAGE.replaceSelection, canBeUndone, units);
  }

  /** The app may take a key between two messages, so the places are asked for again at the end. */
  #contents(): Contents | undefined {
    for (let tries = 0; tries < 4; tries++) {
      const places = this.#places();
      if (!places || places.length > LONGEST_FIELD) return undefined;
      const text = textFrom(places.length + 1, (buffer, room) =>
        send(this.#window, MESSAGE.getText, room, buffer),
      );
      const { start, end, length } = this.#places() ?? {};
      const isSteady = start === places.start && end === places.end && length === places.length;
      if (isSteady) return { ...places, text: this.#isRich ? normalizeLineEnds(text) : text };
    }
    return undefined;
  }

  #places(): { start: number; end: number; length: number } | undefined {
    const [start, end] = [Buffer.alloc(4), Buffer.alloc(4)];
    const length = send(this.#window, MESSAGE.getLength);
    if (typeof length !== "number") return undefined;
    if (typeof send(this.#window, MESSAGE.getSelection, start, end) !== "number") return undefined;
    return { start: start.readUInt32LE(), end: end.readUInt32LE(), length };
  }
}
