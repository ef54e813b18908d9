import type { RichText } from "@tabext/sdk";
import { spawn } from "node:child_process";
import { serialize } from "node:v8";
import type { OwnerChange } from "x11";
import { within } from "../../../base/time-limits.ts";
import { buildPath } from "../../../os/paths.ts";
import { ClipboardLoan } from "../../editing/clipboard-loan.ts";
import { type Connection, NONE } from "../connection.ts";
import type { Timeline } from "../timeline.ts";
import {
  type Contents,
  contentsOf,
  HTML_TARGET,
  richTextOf,
  RTF_TARGETS,
  TEXT_TARGETS,
} from "./contents.ts";
import { LendableSelection } from "./lendable-selection.ts";
import { SelectionReader } from "./selection-reader.ts";

const PLAIN = [TEXT_TARGETS];
const FORMATTED = [TEXT_TARGETS, [HTML_TARGET], RTF_TARGETS];
const COPY_PATIENCE_MS = 1000;
/** Only the app is given lent text. Should it keep a history itself, this tells it not to. */
const NO_HISTORY = "x-kde-passwordManagerHint";

/** The clipboard and the selected text, and the loan of them for a paste. */
export class Clipboard {
  readonly #x: Connection;
  readonly #clipboard: LendableSelection;
  readonly #primary: LendableSelection;
  #loan: ClipboardLoan | undefined;
  #borrower = NONE;

  static async open(x: Connection, timeline: Timeline): Promise<Clipboard> {
    const open = (name: string): Promise<LendableSelection> =>
      LendableSelection.open(x, name, new SelectionReader(x));
    const selections = await Promise.all([open("CLIPBOARD"), open("PRIMARY")]);
    x.on("SelectionRequest", async (request) => {
      // The user's own Ctrl+V ends a loan, so that key must be heard first.
      await timeline.caughtUp();
      await selections.find(({ atom }) => atom === request.selection)?.answer(request);
    });
    return new Clipboard(x, ...selections);
  }

  private constructor(x: Connection, clipboard: LendableSelection, primary: LendableSelection) {
    this.#x = x;
    this.#clipboard = clipboard;
    this.#primary = primary;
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
    await this.#x.roundTrip();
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
  async nextCopy(): Promise<boolean> {
    const { atom } = this.#clipboard;
    const isCopy = ({ selection, owner }: OwnerChange): boolean =>
      selection === atom && owner !== NONE && !this.#x.isOurs(owner);
    return (await this.#x.next("OwnerChange", isCopy, COPY_PATIENCE_MS)) !== undefined;
  }

  /** Offers content to the app that has the window `borrower`, which should now paste. */
  async lend(
    content: RichText,
    borrower: number,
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
    const isSameApp = this.#x.ofSameProgram(borrower, this.#borrower);
    const contents = contentsOf(content);
    const earlier = isSameApp ? this.#loan : undefined;
    const loan = new ClipboardLoan({ giveBack, empty: () => contents.clear() }, earlier);
    contents.set(NO_HISTORY, { type: NO_HISTORY, unit: 8, data: Buffer.from("secret") });
    for (const { selection, kept } of copies) selection.lend(kept, { contents, borrower, loan });
    this.#loan = loan;
    this.#borrower = borrower;
    return loan;
  }

  noteUserAction(): void {
    this.#loan?.noteUserAction();
  }

  async endLoan(): Promise<void> {
    await this.#loan?.finished();
    this.#loan?.end();
  }
}

const KEEPER_PATIENCE_MS = 5000;

/** A clipboard dies with its owner, so before we quit, a small process takes it over. */
export async function handOver(contents: Contents, env: NodeJS.ProcessEnv): Promise<void> {
  const keeper = spawn(process.execPath, [buildPath("desktop", "clipboard-keeper.js")], {
    env,
    cwd: "/",
    detached: true,
    stdio: ["pipe", "pipe", "ignore"],
  });
  keeper.stdin.on("error", () => {}).end(serialize(contents));
  const started = new Promise((resolve) => {
    keeper.stdout.once("data", resolve);
    keeper.once("exit", resolve).once("error", resolve);
  });
  await within(KEEPER_PATIENCE_MS, started);
  keeper.stdout.destroy();
  keeper.unref();
}
