import type { OwnerChange, SelectionRequest } from "x11";
import type { Lendable, Lending } from "../../linux/clipboard/clipboard.ts";
import { CURRENT_TIME, NONE, type Connection } from "../connection.ts";
import type { Contents } from "../../linux/clipboard/contents.ts";
import { Nudger } from "./nudger.ts";
import { answerRequest } from "./selection-answer.ts";
import type { SelectionReader } from "./selection-reader.ts";

const OWNER_CHANGES = 0b111;
const NOTHING: Contents = new Map();

/** CLIPBOARD or PRIMARY. Only the borrower is given lent text. */
export class LendableSelection implements Lendable {
  readonly atom: number;
  readonly #x: Connection;
  readonly #reader: SelectionReader;
  readonly #window: number;
  readonly #nudger: Nudger;
  #kept: Contents | undefined;
  #lending: Lending | undefined;
  #claim = { sequence: 0, time: CURRENT_TIME };

  static async open(
    x: Connection,
    name: string,
    reader: SelectionReader,
  ): Promise<LendableSelection> {
    const selection = new LendableSelection(x, await x.atom(name), reader);
    const fixes = await x.extension("fixes");
    fixes.SelectSelectionInput(selection.#window, selection.atom, OWNER_CHANGES);
    return selection;
  }

  private constructor(x: Connection, atom: number, reader: SelectionReader) {
    this.atom = atom;
    this.#x = x;
    this.#reader = reader;
    this.#window = x.createWindow();
    this.#nudger = new Nudger(x);
    x.on("OwnerChange", (event) => event.selection === atom && this.#onOwnerChange(event));
  }

  get kept(): Contents | undefined {
    return this.#kept;
  }

  async read(wanted?: readonly string[][]): Promise<Contents> {
    const x = this.#x;
    // Ask first: by the answer, we have heard of whoever has just copied.
    const owner = await x.ask<number>((done) => x.client.GetSelectionOwner(this.atom, done));
    return this.#kept ?? this.#reader.read(this.atom, owner ?? NONE, wanted);
  }

  write(contents: Contents): void {
    this.#kept = contents;
    if (!this.#lending) this.#own(contents.size > 0 ? this.#window : NONE, CURRENT_TIME);
  }

  lend(kept: Contents, lending: Lending): void {
    this.#kept = kept;
    this.#lending = lending;
    this.#own(this.#window, CURRENT_TIME);
    this.#nudger.keepAwake(Number(lending.borrower));
  }

  giveBack(): void {
    if (!this.#lending) return;
    this.#lending = undefined;
    if (this.#kept?.size === 0) this.#kept = undefined;
    // Claiming it again tells apps that it has changed. With so old a time, a newer copy wins.
    this.#own(this.#kept ? this.#window : NONE, this.#claim.time + 1);
  }

  async answer(request: SelectionRequest): Promise<void> {
    const x = this.#x;
    const lending = this.#lending;
    if (lending && (await x.ofSameProcess(request.requestor, Number(lending.borrower)))) {
      const targets = await answerRequest(x, request, lending.contents, this.#claim.time);
      lending.loan.noteRequest({ isRead: targets.some((each) => lending.contents.has(each)) });
      return this.#nudger.keepAwake(request.requestor);
    }
    // A clipboard manager gets the user's contents, and not until it can do no harm by taking over.
    await lending?.loan.fetched();
    await answerRequest(x, request, this.#kept ?? NOTHING, this.#claim.time);
  }

  #own(owner: number, time: number): void {
    this.#x.client.SetSelectionOwner(owner, this.atom, time);
    if (time === CURRENT_TIME) this.#claim.sequence = this.#x.client.seq_num;
  }

  #onOwnerChange({ owner, seq, selectionTimestamp }: OwnerChange): void {
    if (owner === this.#window) {
      this.#claim.time = selectionTimestamp;
    } else if (seq >= this.#claim.sequence) {
      this.#kept = undefined;
      this.#lending = undefined;
    }
  }
}
