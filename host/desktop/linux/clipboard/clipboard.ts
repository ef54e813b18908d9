import type { RichText } from "@tabext/sdk";
import type { InputEvent } from "../../../engine/input.ts";
import { ClipboardLoan } from "../../editing/clipboard-loan.ts";
import {
  type Contents,
  contentsOf,
  type Format,
  HTML_TARGET,
  richTextOf,
  RTF_TARGETS,
  TEXT_TARGETS,
} from "./contents.ts";

const PLAIN = [TEXT_TARGETS];
const FORMATTED = [TEXT_TARGETS, [HTML_TARGET], RTF_TARGETS];
const COPY_PATIENCE_MS = 1000;
/** Tells whoever keeps a history of the clipboard to leave lent text out. */
export const NO_HISTORY = "x-kde-passwordManagerHint";
export const SECRET: Format = { type: NO_HISTORY, unit: 8, data: Buffer.from("secret") };

export interface Lending {
  contents: Contents;
  /** A window of the app that is to paste. */
  borrower: string;
  loan: ClipboardLoan;
}

/**
 * The clipboard or the selected text. The desktop stores neither: the program that owns one answers
 * for it. So to lend it, we take a copy of the user's contents, and answer with that from then on.
 */
export interface Lendable {
  /** The user's contents, while we are the owner. */
  readonly kept: Contents | undefined;
  /** The user's contents, never a loan's: every format, or of each list the first on offer. */
  read(wanted?: readonly string[][]): Promise<Contents>;
  write(contents: Contents): void;
  lend(kept: Contents, lending: Lending): void;
  giveBack(): void;
  /** The lent contents have been emptied. For a desktop that has its own copy of them. */
  refresh?(): void;
}

export interface ClipboardParts {
  clipboard: Lendable;
  primary: Lendable;
  /** Resolves once the desktop has taken all that it was sent. */
  roundTrip(): Promise<void>;
  /** Tells whether another program takes the clipboard within this time. */
  nextCopy(patience: number): Promise<boolean>;
  isSameApp(window: string, other: string): boolean;
}

/** The clipboard and the selected text, and the loan of them for a paste. */
export class Clipboard {
  readonly #parts: ClipboardParts;
  readonly #clipboard: Lendable;
  readonly #primary: Lendable;
  #loan: ClipboardLoan | undefined;
  #borrower = "";

  constructor(parts: ClipboardParts) {
    this.#parts = parts;
    this.#clipboard = parts.clipboard;
    this.#primary = parts.primary;
  }

  /** The user's clipboard, if it is we who answer for it. */
  get kept(): Contents | undefined {
    return this.#clipboard.kept;
  }

  async read(): Promise<RichText> {
    return richTextOf(await this.#clipboard.read(FORMATTED));
  }

  async write(content: RichText): Promise<void> {
    this.#clipboard.write(contentsOf(content));
    await this.#parts.roundTrip();
  }

  async readSelected({ formatted }: { formatted: boolean }): Promise<RichText> {
    const selected = richTextOf(await this.#primary.read(formatted ? FORMATTED : PLAIN));
    return formatted ? selected : { text: selected.text };
  }

  /**
   * Gives what `copy` puts on the clipboard, and then restores the user's contents. The clipboard
   * is never left without an owner meanwhile, or a clipboard manager would take it over.
   */
  async readAside(copy: () => Promise<boolean>): Promise<RichText | undefined> {
    await this.endLoan();
    const usersOwn = await this.#clipboard.read();
    try {
      return (await copy()) ? await this.read() : undefined;
    } finally {
      this.#clipboard.write(usersOwn);
    }
  }

  /** Tells whether an app has copied something in its time. */
  nextCopy(): Promise<boolean> {
    return this.#parts.nextCopy(COPY_PATIENCE_MS);
  }

  /** Offers content to the app that has the window `borrower`, which should now paste. */
  async lend(
    content: RichText,
    borrower: string,
    { primaryToo }: { primaryToo: boolean },
  ): Promise<ClipboardLoan> {
    await this.#loan?.finished();
    const selections = primaryToo ? [this.#clipboard, this.#primary] : [this.#clipboard];
    const copies = await Promise.all(
      selections.map(async (selection) => ({ selection, kept: await selection.read() })),
    );
    this.#loan?.abandon();
    if (!primaryToo) this.#primary.giveBack();

    const giveBack = (): void => selections.forEach((selection) => selection.giveBack());
    const isSameApp = this.#parts.isSameApp(borrower, this.#borrower);
    const contents = contentsOf(content);
    const earlier = isSameApp ? this.#loan : undefined;
    function empty(): void {
      contents.clear();
      for (const selection of selections) selection.refresh?.();
    }
    const loan = new ClipboardLoan({ giveBack, empty }, earlier);
    contents.set(NO_HISTORY, SECRET);
    for (const { selection, kept } of copies) selection.lend(kept, { contents, borrower, loan });
    this.#loan = loan;
    this.#borrower = borrower;
    return loan;
  }

  /** Resolves once apps would get what was last written or lent. */
  settled(): Promise<void> {
    return this.#parts.roundTrip();
  }

  /** With these keys, the user may be pasting their own contents. */
  noteKey(event: InputEvent): void {
    const combo = event.type === "key" ? event.combo : undefined;
    if (combo && (combo.control || combo.key === "Insert")) this.noteUserAction();
  }

  noteUserAction(): void {
    this.#loan?.noteUserAction();
  }

  async endLoan(): Promise<void> {
    await this.#loan?.finished();
    this.#loan?.end();
  }
}
