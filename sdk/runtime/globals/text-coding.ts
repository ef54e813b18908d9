// In JavaScript, since libraries code many short strings and leaving the isolate for each is slow.
import { joinBytes } from "../wire.ts";

const REPLACEMENT = 0xfffd;
/** How many arguments one call can safely take. */
const CHUNK = 8192;

const ENCODINGS: Record<string, string> = {
  "utf-8": "utf-8",
  utf8: "utf-8",
  "utf-16": "utf-16le",
  "utf-16le": "utf-16le",
  "utf-16be": "utf-16be",
};

/** Exact, but for surrogate pairs. Three bytes for every unit would not fit a large text's isolate. */
function mostBytesOf(text: string): number {
  let count = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0x7f) count += unit > 0x7ff ? 2 : 1;
  }
  return count;
}

export class TextEncoder {
  readonly encoding = "utf-8";

  encode(text = ""): Uint8Array {
    const source = String(text);
    const room = new Uint8Array(mostBytesOf(source));
    const { written } = this.encodeInto(source, room);
    return written === room.length ? room : room.slice(0, written);
  }

  encodeInto(text: string, target: Uint8Array): { read: number; written: number } {
    let read = 0;
    let written = 0;
    while (read < text.length) {
      let point = text.codePointAt(read) ?? 0;
      if (point >= 0xd800 && point <= 0xdfff) point = REPLACEMENT;
      const following = Number(point > 0x7f) + Number(point > 0x7ff) + Number(point > 0xffff);
      if (written + following >= target.length) break;
      const lead = following === 0 ? 0 : 0xff80 >> following;
      target[written++] = lead | (point >> (6 * following));
      for (let left = following - 1; left >= 0; left--) {
        target[written++] = 0x80 | ((point >> (6 * left)) & 0x3f);
      }
      read += point > 0xffff ? 2 : 1;
    }
    return { read, written };
  }
}

/** Decodes whole characters, and gives how many bytes they took. A bad one is `undefined`. */
type Decode = (bytes: Uint8Array, emit: (point: number | undefined) => void) => number;

/** The range of the second byte is what rules out overlong forms and surrogates. */
const SECOND_BYTE_MIN: Record<number, number> = { 0xe0: 0xa0, 0xf0: 0x90 };
const SECOND_BYTE_MAX: Record<number, number> = { 0xed: 0x9f, 0xf4: 0x8f };

const decodeUtf8: Decode = (bytes, emit) => {
  let index = 0;
  while (index < bytes.length) {
    const start = index;
    const lead = bytes[index++] ?? 0;
    if (lead < 0xc2 || lead > 0xf4) {
      emit(lead < 0x80 ? lead : undefined);
      continue;
    }
    let missing = 1 + Number(lead >= 0xe0) + Number(lead >= 0xf0);
    let point = lead & (0x3f >> missing);
    let min = SECOND_BYTE_MIN[lead] ?? 0x80;
    let max = SECOND_BYTE_MAX[lead] ?? 0xbf;
    for (; missing > 0; missing--, index++) {
      const byte = bytes[index];
      if (byte === undefined) return start;
      if (byte < min || byte > max) break;
      point = (point << 6) | (byte & 0x3f);
      min = 0x80;
      max = 0xbf;
    }
    emit(missing === 0 ? point : undefined);
  }
  return index;
};

function utf16Decoder(littleEndian: boolean): Decode {
  return (bytes, emit) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let index = 0;
    for (; index + 2 <= bytes.length; index += 2) {
      const unit = view.getUint16(index, littleEndian);
      if (unit >> 10 !== 0x36) {
        emit(unit >> 10 === 0x37 ? undefined : unit);
        continue;
      }
      if (index + 4 > bytes.length) break;
      const low = view.getUint16(index + 2, littleEndian);
      const isPair = low >> 10 === 0x37;
      emit(isPair ? 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff) : undefined);
      if (isPair) index += 2;
    }
    return index;
  };
}

function bytesOf(input: ArrayBuffer | ArrayBufferView): Uint8Array {
  if (!ArrayBuffer.isView(input)) return new Uint8Array(input);
  return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
}

export class TextDecoder {
  readonly encoding: string;
  readonly fatal: boolean;
  readonly ignoreBOM: boolean;
  readonly #decode: Decode;
  /** The start of a character that the next piece of a stream will finish. */
  #unfinished: Uint8Array = new Uint8Array();
  #atStart = true;

  constructor(label = "utf-8", options: { fatal?: boolean; ignoreBOM?: boolean } = {}) {
    const encoding = ENCODINGS[label.trim().toLowerCase()];
    if (!encoding) throw new RangeError(`TextDecoder knows UTF-8 and UTF-16, not ${label}.`);
    this.encoding = encoding;
    this.fatal = options.fatal === true;
    this.ignoreBOM = options.ignoreBOM === true;
    this.#decode = encoding === "utf-8" ? decodeUtf8 : utf16Decoder(encoding === "utf-16le");
  }

  decode(input?: ArrayBuffer | ArrayBufferView, options: { stream?: boolean } = {}): string {
    let bytes = input ? bytesOf(input) : new Uint8Array();
    if (this.#unfinished.length > 0) bytes = joinBytes([this.#unfinished, bytes]);
    const dropsBom = this.#atStart && !this.ignoreBOM;
    this.#unfinished = new Uint8Array();

    let text = "";
    const points: number[] = [];
    const emit = (point: number | undefined): void => {
      if (point === undefined && this.fatal) throw new TypeError(`Not valid ${this.encoding}.`);
      points.push(point ?? REPLACEMENT);
      if (points.length === CHUNK) text += String.fromCodePoint(...points.splice(0));
    };
    const used = this.#decode(bytes, emit);
    if (options.stream) this.#unfinished = bytes.slice(used);
    else if (used < bytes.length) emit(undefined);
    text += String.fromCodePoint(...points);

    this.#atStart = !options.stream || (this.#atStart && text === "");
    return dropsBom && text.startsWith("\ufeff") ? text.slice(1) : text;
  }
}
