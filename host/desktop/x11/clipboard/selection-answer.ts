import type { Events, SelectionRequest } from "x11";
import { NONE, type Connection } from "../connection.ts";
import type { Contents, Format } from "./contents.ts";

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
  const names = ["TARGETS", "TIMESTAMP", ...contents.keys()];
  return numbers("ATOM", await Promise.all(names.map((name) => x.atom(name))));
}

/** Answers another program's request. Gives the target once the whole answer has been sent. */
export async function answerRequest(
  x: Connection,
  request: SelectionRequest,
  contents: Contents,
  ownedSince: number,
): Promise<string | undefined> {
  const { requestor, selection, time } = request;
  const slot = request.property === NONE ? request.target : request.property;
  const notify = (property: number): void => {
    const event = { name: "SelectionNotify", time, requestor, selection, property };
    x.client.SendEvent(requestor, 0, 0, { ...event, target: request.target });
  };
  const target = await x.atomName(request.target);
  const format = target && (await formatFor(x, target, contents, ownedSince));
  if (!format) {
    notify(NONE);
    return undefined;
  }

  const [type, incremental] = await Promise.all([x.atom(format.type), x.atom("INCR")]);
  const write = (data: Buffer): void =>
    x.client.ChangeProperty(REPLACE, requestor, slot, type, format.unit, data);
  if (format.data.length <= PIECE_BYTES) {
    write(format.data);
    notify(slot);
    return target;
  }

  x.watch(requestor);
  x.client.ChangeProperty(REPLACE, requestor, slot, incremental, 32, [format.data.length]);
  notify(slot);
  const isTaken = ({ wid, atom, state }: Events["PropertyNotify"]): boolean =>
    wid === requestor && atom === slot && state === DELETED;
  for (let start = 0; await x.next("PropertyNotify", isTaken, READER_PATIENCE_MS);) {
    const piece = format.data.subarray(start, start + PIECE_BYTES);
    write(piece);
    if (piece.length === 0) return target;
    start += piece.length;
  }
  return undefined;
}
