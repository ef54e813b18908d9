import koffi from "koffi";
import { textAt } from "../../../os/win32/dll.ts";

/** A C structure. Members are named in their order, and one that is left out is 0. */
export interface Structure<Members> {
  readonly size: number;
  read(from: Buffer | bigint): Members;
  write(members: Partial<Members>): Buffer;
}

export function structure<Name extends string>(
  types: Record<Name, string>,
): Structure<Record<Name, number>> {
  const type = koffi.struct(types);
  const size = koffi.sizeof(type);
  const zeroes = Object.fromEntries(Object.keys(types).map((name) => [name, 0]));
  return {
    size,
    read: (from) => koffi.decode(from, type),
    write(members) {
      const buffer = Buffer.alloc(size);
      koffi.encode(buffer, type, { ...zeroes, ...members });
      return buffer;
    },
  };
}

export const POINT = structure({ x: "int", y: "int" });

/** Gives what a function has written to an `_Out_` parameter. */
export function output<Value = number>(call: (place: [Value | null]) => unknown): Value | null {
  const place: [Value | null] = [null];
  call(place);
  return place[0];
}

/** Gives the text that a function has written to a buffer for this many characters. */
export function textFrom(room: number, fill: (buffer: Buffer, room: number) => unknown): string {
  const buffer = Buffer.alloc(2 * (room + 1));
  fill(buffer, room);
  return textAt(buffer);
}

export function bytesAt(address: bigint, length: number): Buffer {
  return Buffer.from(koffi.view(address, length));
}

let fault: { error: unknown } | undefined;

/** A C function that lasts as long as the thread. An exception in it ends the message loop. */
export function callback<Arguments extends unknown[]>(
  prototype: string,
  body: (...args: Arguments) => number | bigint | void,
): bigint {
  const guarded = (...args: Arguments): number | bigint => {
    try {
      return body(...args) ?? 0;
    } catch (error) {
      fault ??= { error };
      return 0;
    }
  };
  return koffi.register(guarded, koffi.pointer(koffi.proto(prototype)));
}

export function throwFaultOfCallback(): void {
  if (fault) throw fault.error;
}
