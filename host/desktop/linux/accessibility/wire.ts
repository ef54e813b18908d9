// As much of D-Bus's format as the calls of a direct line and their replies need.

const LITTLE_ENDIAN = "l".charCodeAt(0);
const VERSION = 1;
const TYPE = { call: 1, reply: 2, error: 3 };
const FIELD = { path: 1, interface: 2, member: 3, replySerial: 5, signature: 8 };
/** Where the numbers of a message's fixed start are, and the header's fields behind them. */
const AT = { type: 1, bodyLength: 4, serial: 8, fieldsLength: 12, fields: 16 };
const STRUCT_ALIGNMENT = 8;
/** For a value's length, its ending and its padding, and the same for a header's field. */
const ROOM_BESIDE_TEXT = 24;
const LONGEST_MESSAGE = 2 ** 27;

export interface Call {
  serial: number;
  path: string;
  /** With its interface before it. */
  method: string;
  /** Only of `i` and `s`. */
  signature: string;
  body: readonly unknown[];
}

export interface Reply {
  serial: unknown;
  /** Empty after an error. A variant is given as its value, and a struct as its members. */
  body: unknown[];
}

const aligned = (offset: number, size: number): number => Math.ceil(offset / size) * size;

class Writer {
  readonly bytes: Buffer;
  at = AT.fields;

  constructor(size: number) {
    this.bytes = Buffer.alloc(size);
  }

  field(code: number, type: string, value: string): void {
    this.at = this.bytes.writeUInt8(code, aligned(this.at, STRUCT_ALIGNMENT));
    this.value("g", type);
    this.value(type, value);
  }

  value(type: string, value: unknown): void {
    const { bytes } = this;
    if (type === "i") {
      this.at = bytes.writeInt32LE(Number(value), aligned(this.at, 4));
      return;
    }
    const text = String(value);
    if (text.includes("\0")) throw new Error("D-Bus has no way to send a null character.");
    const length = Buffer.byteLength(text);
    const start =
      type === "g"
        ? bytes.writeUInt8(length, this.at)
        : bytes.writeUInt32LE(length, aligned(this.at, 4));
    this.at = start + bytes.write(text, start) + 1;
  }
}

export function encodeCall({ serial, path, method, signature, body }: Call): Buffer {
  let size = AT.fields + ROOM_BESIDE_TEXT;
  for (const value of [path, method, signature, ...body]) {
    size += Buffer.byteLength(String(value)) + ROOM_BESIDE_TEXT;
  }
  const writer = new Writer(size);
  const { bytes } = writer;
  const dot = method.lastIndexOf(".");
  writer.field(FIELD.path, "o", path);
  writer.field(FIELD.interface, "s", method.slice(0, dot));
  writer.field(FIELD.member, "s", method.slice(dot + 1));
  if (signature !== "") writer.field(FIELD.signature, "g", signature);
  bytes.writeUInt32LE(writer.at - AT.fields, AT.fieldsLength);

  const bodyStart = (writer.at = aligned(writer.at, STRUCT_ALIGNMENT));
  for (const [index, value] of body.entries()) writer.value(signature.charAt(index), value);
  bytes.set([LITTLE_ENDIAN, TYPE.call, 0, VERSION]);
  bytes.writeUInt32LE(writer.at - bodyStart, AT.bodyLength);
  bytes.writeUInt32LE(serial, AT.serial);
  return bytes.subarray(0, writer.at);
}

class Reader {
  readonly #bytes: Buffer;
  at = AT.fields;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  value(type: string): unknown {
    switch (type) {
      case "y":
        return this.#bytes.readUInt8(this.at++);
      case "i":
        return this.#word() | 0;
      case "u":
        return this.#word();
      case "b":
        return this.#word() === 1;
      case "s":
      case "o":
        return this.#text(this.#word());
      case "g":
        return this.#text(this.#bytes.readUInt8(this.at++));
      case "v":
        return this.value(String(this.value("g")));
      case "au":
        return this.#words(this.#word());
      default:
        throw new Error(`No call of ours has an answer of the type "${type}".`);
    }
  }

  #word(): number {
    this.at = aligned(this.at, 4) + 4;
    return this.#bytes.readUInt32LE(this.at - 4);
  }

  #words(byteLength: number): number[] {
    const words: number[] = [];
    while (words.length * 4 < byteLength) words.push(this.#word());
    return words;
  }

  #text(length: number): string {
    const start = this.at;
    this.at += length + 1;
    if (this.at > this.#bytes.length) throw new Error("A text runs past its message.");
    return this.#bytes.toString("utf8", start, start + length);
  }
}

/** The length of the message that the bytes start with. Infinite until they tell. */
export function messageLength(bytes: Buffer): number {
  if (bytes.length < AT.fields) return Infinity;
  const header = aligned(AT.fields + bytes.readUInt32LE(AT.fieldsLength), STRUCT_ALIGNMENT);
  const length = header + bytes.readUInt32LE(AT.bodyLength);
  if (bytes[0] !== LITTLE_ENDIAN || length > LONGEST_MESSAGE) throw new Error("It is no message.");
  return length;
}

/** Nothing for a message that answers no call. Throws for one that cannot be read. */
export function decodeReply(message: Buffer): Reply | undefined {
  const type = message[AT.type];
  if (type !== TYPE.reply && type !== TYPE.error) return undefined;
  const reader = new Reader(message);
  const fields = new Map<unknown, unknown>();
  const fieldsEnd = AT.fields + message.readUInt32LE(AT.fieldsLength);
  while (reader.at < fieldsEnd) {
    fields.set(reader.value("y"), reader.value("v"));
    reader.at = aligned(reader.at, STRUCT_ALIGNMENT);
  }
  const signature = type === TYPE.reply ? String(fields.get(FIELD.signature) ?? "") : "";
  // A body starts where a struct may, so one that is a single struct reads as its members.
  const types = signature.replace(/^\((.*)\)$/, "$1").match(/a?./g) ?? [];
  return { serial: fields.get(FIELD.replySerial), body: types.map((each) => reader.value(each)) };
}
