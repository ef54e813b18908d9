import type { Handle } from "../../../os/win32/dll.ts";
import { type Board, callsOf, type Item, Lender } from "../../tap/lender.ts";
import type { ClipboardCalls } from "../../tap/protocol.ts";
import {
  clipboardOwner,
  clipboardReader,
  clipboardSerial,
  emptyClipboard,
  formatName,
  formatsOnOffer,
  promiseFormat,
  readFormat,
  withClipboard,
  writeFormat,
} from "../native/clipboard.ts";
import { keyboardFacts, pidOf } from "../native/front-window.ts";
import { createWindow } from "../native/own-window.ts";
import { send } from "../native/send.ts";
import { getForegroundWindow, WM } from "../native/user32.ts";
import type { LoanRead } from "../protocol.ts";
import { CLIPBOARD_FORMATS } from "./clipboard-formats.ts";
import { formatsToKeep } from "./kept-formats.ts";
import type { ThreadContext, ThreadRole } from "./role.ts";

const RENDER_FORMAT = 0x305;
const ZERO = Buffer.alloc(4);
const MOST_KEPT = { megabytes: 256, seconds: 3 };

/** Some apps make a format only when it is asked for, and a large table takes them long. */
function readEveryFormat(): Item {
  const item: Item = new Map();
  const deadline = performance.now() + MOST_KEPT.seconds * 1000;
  let size = 0;
  for (const name of formatsToKeep(formatsOnOffer())) {
    if (size > MOST_KEPT.megabytes * 2 ** 20 || performance.now() > deadline) {
      throw new Error(
        "The clipboard holds too much to be kept during a paste. Copy something smaller.",
      );
    }
    const bytes = readFormat(name);
    if (bytes) item.set(name, bytes);
    size += bytes?.length ?? 0;
  }
  return item;
}

/** A reader need not name its window. */
function mayAppBeReading(): boolean {
  const reader = clipboardReader();
  const appWindows = [getForegroundWindow(), keyboardFacts().focus];
  return !reader || appWindows.map(pidOf).includes(pidOf(reader));
}

class WindowsClipboard implements Board {
  readonly #window: Handle = createWindow((message, format) => {
    if (message === RENDER_FORMAT) this.#render(formatName(format));
    return undefined;
  });
  #writes = 0;
  #promised: { item: Item; onRead(): void } | undefined;

  /** The system's own count also goes up when a promised format is made. */
  changeCount(): number {
    return clipboardOwner() === this.#window ? -this.#writes : clipboardSerial();
  }

  read(type: string): Buffer | undefined {
    return this.#reading(() => readFormat(type));
  }

  readAll(): Item[] {
    return [this.#reading(readEveryFormat)];
  }

  write([item = new Map()]: readonly Item[], { local }: { local: boolean }): void {
    // What comes back is in the history already.
    const labels = local && item.size > 0 ? CLIPBOARD_FORMATS.noHistory : [];
    this.#replace(labels, () =>
      item.forEach((bytes, name) => labels.includes(name) || writeFormat(name, bytes)),
    );
  }

  offer(item: Item, labels: readonly string[], onRead: () => void): void {
    this.#replace(labels, () => {
      this.#promised = { item, onRead };
      for (const name of item.keys()) promiseFormat(name);
    });
  }

  /** Windows would wait half a minute for an owner that has hung. */
  #reading<Result>(work: () => Result): Result {
    const owner = clipboardOwner();
    if (owner && send(owner, WM.null) === "hung")
      throw new Error("The program that copied last does not answer.");
    return withClipboard(this.#window, work);
  }

  #replace(labels: readonly string[], fill: () => void): void {
    withClipboard(this.#window, () => {
      emptyClipboard();
      this.#writes += 1;
      this.#promised = undefined;
      fill();
      for (const label of labels) writeFormat(label, ZERO);
    });
  }

  #render(name: string): void {
    const bytes = this.#promised?.item.get(name);
    if (bytes) writeFormat(name, bytes);
    this.#promised?.onRead();
  }
}

export function clipboardRole({ report }: ThreadContext<LoanRead>): ThreadRole<ClipboardCalls> {
  const onRead = (): void => report({ type: "loanRead", isByAnother: !mayAppBeReading() });
  const lender = new Lender(new WindowsClipboard(), CLIPBOARD_FORMATS, onRead);
  return { calls: callsOf(lender), finish: () => lender.giveBack() };
}
