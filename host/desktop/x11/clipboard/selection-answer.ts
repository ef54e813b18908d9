import type { Events, SelectionRequest } from "x11";
import { NONE, numbersIn, type Connection } from "../connection.ts";
import type { Contents, Format } from "../../linux/clipboard/contents.ts";

/** A request to the server holds under 256 kB. */
const PIECE_BYTES = 128 * 1024;
const READER_PATIENCE_MS = 5000;
const REPLACE = 0;
const DELETED = 1;

function numbers(type: string, values: number[]): Format {
  const data = Buffer.alloc(values.length * 4);
  values.forEach((value, index) => data.writeUInt32LE(value, index * 4));
  return { type, unit: 32, data };
}

async function formatFor(
  x: Connection,
  target: string,
  contents: Contents,
  ownedSince: number,
): Promise<Format | undefined> {
  if (target === "TIMESTAMP") return numbers("INTEGER", [ownedSince]);
  if (target !== "TARGETS") return contents.get(target);
  const names = ["TARGETS", "TIMESTAMP", "MULTIPLE", ...contents.keys()];
  return numbers("ATOM", await Promise.all(names.map((name) => x.atom(name))));
}

/** Puts a format in the reader's property. Gives the function that sends the rest of a large one. */
async function offer(
  x: Connection,
  requestor: number,
  slot: number,
  format: Format,
): Promise<() => Promise<boolean>> {
  const [type, incremental] = await Promise.all([x.atom(format.type), x.atom("INCR")]);
  const write = (data: Buffer): void =>
    x.client.ChangeProperty(REPLACE, requestor, slot, type, format.unit, data);
  if (format.data.length <= PIECE_BYTES) {
    write(format.data);
    return async () => true;
  }

  x.watch(requestor);
  x.client.ChangeProperty(REPLACE, requestor, slot, incremental, 32, [format.data.length]);
  const isTaken = ({ wid, atom, state }: Events["PropertyNotify"]): boolean =>
    wid === requestor && atom === slot && state === DELETED;
  return async () => {
    for (let start = 0; await x.next("PropertyNotify", isTaken, READER_PATIENCE_MS);) {
      const piece = format.data.subarray(start, start + PIECE_BYTES);
      write(piece);
      if (piece.length === 0) return true;
      start += piece.length;
    }
    return false;
  };
}

/** With MULTIPLE, a reader lists pairs of a target and a property in a property of its own. */
async function readPairs(x: Connection, requestor: number, slot: number): Promise<number[][]> {
  const name = await x.atomName(slot);
  const atoms = numbersIn(name ? (await x.property(requestor, name))?.data : undefined);
  return Array.from({ length: atoms.length >> 1 }, (_, pair) =>
    atoms.slice(pair * 2, pair * 2 + 2),
  );
}

/** Answers another program's request. Gives the targets that have been sent whole. */
export async function answerRequest(
  x: Connection,
  request: SelectionRequest,
  contents: Contents,
  ownedSince: number,
): Promise<string[]> {
  const { requestor, selection, time, target } = request;
  const slot = request.property === NONE ? target : request.property;
  const isMultiple = (await x.atomName(target)) === "MULTIPLE";
  const pairs = isMultiple ? await readPairs(x, requestor, slot) : [[target, slot]];
  const answers = await Promise.all(
    pairs.map(async ([atom = NONE, property = NONE]) => {
      const name = (await x.atomName(atom)) ?? "";
      const format = property === NONE ? undefined : await formatFor(x, name, contents, ownedSince);
      return {
        atom,
        name,
        property,
        finish: format && (await offer(x, requestor, property, format)),
      };
    }),
  );
  if (isMultiple) {
    const list = answers.flatMap(({ atom, property, finish }) => [atom, finish ? property : NONE]);
    x.client.ChangeProperty(REPLACE, requestor, slot, await x.atom("ATOM_PAIR"), 32, list);
  }

  const isAnswered = isMultiple ? answers.length > 0 : answers[0]?.finish !== undefined;
  const property = isAnswered ? slot : NONE;
  const event = { name: "SelectionNotify", time, requestor, selection, target, property };
  x.client.SendEvent(requestor, 0, 0, event);
  const sent = answers.map(async ({ name, finish }) => ((await finish?.()) ? [name] : []));
  return (await Promise.all(sent)).flat();
}
