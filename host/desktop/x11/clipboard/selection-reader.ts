import type { Events, Property } from "x11";
import { CURRENT_TIME, NONE, numbersIn, type Connection } from "../connection.ts";
import type { Contents, Format } from "../../linux/clipboard/contents.ts";
import {
  gather,
  MAX_SELECTION_BYTES,
  OWNER_PATIENCE_MS,
  OwnerGaveUp,
} from "../../linux/clipboard/gather.ts";
import { Nudger } from "./nudger.ts";

const NEW_VALUE = 0;

/** Large contents come in pieces: taking one asks for the next, and an empty one ends them. */
async function joinPieces(
  takePiece: (index: number) => Promise<Property | undefined>,
  room: number,
): Promise<Property> {
  const parts: Buffer[] = [];
  let size = 0;
  for (;;) {
    const piece = await takePiece(parts.length);
    size += piece?.data.length ?? 0;
    if (!piece || size > room) throw new OwnerGaveUp();
    if (piece.data.length === 0) return { ...piece, data: Buffer.concat(parts) };
    parts.push(piece.data);
  }
}

/** Reads the selections that other programs own. */
export class SelectionReader {
  readonly #x: Connection;
  readonly #window: number;
  readonly #nudger: Nudger;
  #owner = NONE;
  #lastRead: Promise<unknown> = Promise.resolve();
  /** A hung owner may still answer, so its property is not used again for a while. */
  #timeouts = 0;

  constructor(x: Connection) {
    this.#x = x;
    this.#window = x.createWindow();
    this.#nudger = new Nudger(x);
  }

  /** Gives every format, or of each list in `wanted` the first that is on offer. */
  read(selection: number, owner: number, wanted?: readonly string[][]): Promise<Contents> {
    const reading = this.#lastRead.then(() => this.#read(selection, owner, wanted));
    this.#lastRead = reading;
    return reading;
  }

  async #read(selection: number, owner: number, wanted?: readonly string[][]): Promise<Contents> {
    this.#owner = owner;
    const { contents, isWhole } = await gather(
      {
        offered: () => this.#targets(selection),
        fetch: (target, room) => this.#convert(selection, target, room),
      },
      wanted,
    );
    if (!isWhole) this.#timeouts += 1;
    return contents;
  }

  async #targets(selection: number): Promise<string[]> {
    const list = await this.#convert(selection, "TARGETS", MAX_SELECTION_BYTES);
    if (list?.unit !== 32) return ["UTF8_STRING"];
    const atoms = numbersIn(list.data);
    const names = await Promise.all(atoms.map((atom) => this.#x.atomName(atom)));
    return names.filter((name) => name !== undefined);
  }

  async #convert(selection: number, target: string, room: number): Promise<Format | undefined> {
    const x = this.#x;
    const slot = `TABEXT_SELECTION_${this.#timeouts % 16}`;
    const [targetAtom, slotAtom, incremental] = await Promise.all([
      x.atom(target),
      x.atom(slot),
      x.atom("INCR"),
    ]);
    x.client.ConvertSelection(this.#window, selection, targetAtom, slotAtom, CURRENT_TIME);
    const isAnswer = (event: Events["SelectionNotify"]): boolean =>
      event.selection === selection && (event.property === slotAtom || event.target === targetAtom);
    const answer = await this.#next("SelectionNotify", isAnswer);
    if (answer.property === NONE) return undefined;

    let piecesWritten = 0;
    const isPiece = ({ wid, atom, state }: Events["PropertyNotify"]): boolean =>
      wid === this.#window && atom === slotAtom && state === NEW_VALUE;
    const stopCounting = x.on(
      "PropertyNotify",
      (event) => (piecesWritten += Number(isPiece(event))),
    );
    const take = (): Promise<Property | undefined> =>
      x.property(this.#window, slot, { remove: true, maxBytes: MAX_SELECTION_BYTES });
    const takePiece = async (index: number): Promise<Property | undefined> => {
      if (piecesWritten <= index) await this.#next("PropertyNotify", isPiece);
      return take();
    };
    try {
      const first = await take();
      const whole = first?.type === incremental ? await joinPieces(takePiece, room) : first;
      const type = whole && (await x.atomName(whole.type));
      return whole && type ? { type, unit: whole.format, data: whole.data } : undefined;
    } finally {
      stopCounting();
    }
  }

  async #next<Name extends keyof Events>(
    name: Name,
    matches: (event: Events[Name]) => boolean,
  ): Promise<Events[Name]> {
    this.#nudger.keepAwake(this.#owner);
    const event = await this.#x.next(name, matches, OWNER_PATIENCE_MS);
    this.#nudger.stop();
    if (!event) throw new OwnerGaveUp();
    return event;
  }
}
