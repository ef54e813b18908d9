// COM objects, called through their tables of methods.
import koffi from "koffi";
import { type Argument, dll, type NativeFunction, padded } from "../../../os/win32/dll.ts";
import { output } from "./memory.ts";

export const VARIANT_SIZE = 24;
const VARIANT_TYPE = { integer: 3, text: 8, boolean: 11, doubles: 0x2005, integers: 0x2003 };
const IN_PROCESS = 0x1;
export const APARTMENT = { free: 0x0, single: 0x2 };

const ole32 = dll("ole32");
const oleaut32 = dll("oleaut32");
const initialize = ole32("int CoInitializeEx(intptr reserved, uint apartment)");
const createInstance = ole32(
  "int CoCreateInstance(void *type, intptr outer, uint context, void *face, _Out_ void **object)",
);
export const endCom = ole32<void>("void CoUninitialize()");
export const freeTaskMemory = ole32<void>("void CoTaskMemFree(void *memory)");
const clearVariant = oleaut32("int VariantClear(void *variant)");
const stringLength = oleaut32("uint SysStringLen(void *text)");
const freeString = oleaut32<void>("void SysFreeString(void *text)");
const destroyArray = oleaut32("int SafeArrayDestroy(void *array)");
/** The places of the data and of the length, in a `SAFEARRAY` of one dimension. */
const ARRAY = { data: 16, length: 24 };

export function startCom(apartment: number): void {
  initialize(0, apartment);
}

/** The first three groups are stored with their low byte first. */
export function guid(text: string): Buffer {
  const groups = text.split("-").map((group) => Buffer.from(group, "hex"));
  return Buffer.concat(groups.map((group, index) => (index < 3 ? group.reverse() : group)));
}

/** True if it succeeded. */
export type Method = (object: bigint, ...args: Argument[]) => boolean;

let methodsDeclared = 0;

/** Declares the method in this place of an interface's table, by its C parameters. */
export function method(slot: number, parameters = ""): Method {
  const list = ["void *self", parameters].filter(Boolean).join();
  const call = padded(
    `int Method${++methodsDeclared}(${list})`,
    (prototype): NativeFunction<number> => {
      const type = koffi.proto(prototype);
      return (object, ...args) => {
        const entry = koffi.decode(
          koffi.decode(object, "void *"),
          slot * koffi.sizeof("void *"),
          "void *",
        );
        return koffi.call(entry, type, object, ...args);
      };
    },
  );
  return (object, ...args) => call(object, ...args) >= 0;
}

const release = method(2);
const acquired: bigint[] = [];

/** Releases the objects that `work` gets through `objectFrom`. */
export function withObjects<Result>(work: () => Result): Result {
  const earlier = acquired.length;
  try {
    return work();
  } finally {
    for (const object of acquired.splice(earlier).reverse()) release(object);
  }
}

export function objectFrom(call: (place: [bigint | null]) => unknown): bigint | undefined {
  const object = output<bigint>(call) ?? undefined;
  if (object) acquired.push(object);
  return object;
}

export function createObject(type: Buffer, face: Buffer): bigint | undefined {
  return objectFrom((place) => createInstance(type, 0, IN_PROCESS, face, place));
}

function decodeString(text: bigint | null): string {
  return text ? koffi.decode.string16(text, stringLength(text)) : "";
}

function decodeArray(array: bigint | null, type: "int" | "double"): number[] {
  const length: number = array ? koffi.decode(array, ARRAY.length, "uint") : 0;
  return length > 0
    ? Array.from(koffi.decode(koffi.decode(array, ARRAY.data, "void *"), type, length))
    : [];
}

/** Takes a `BSTR`. Nothing if the call fails. */
export function stringFrom(call: (place: [bigint | null]) => boolean): string | undefined {
  const place: [bigint | null] = [null];
  if (!call(place)) return undefined;
  const text = decodeString(place[0]);
  freeString(place[0]);
  return text;
}

/** Takes a `SAFEARRAY` of doubles. */
export function doublesFrom(call: (place: [bigint | null]) => boolean): number[] {
  const array = output<bigint>(call);
  const numbers = decodeArray(array, "double");
  if (array) destroyArray(array);
  return numbers;
}

export type Value = number | string | boolean | number[] | undefined;

function decodeVariant(variant: Buffer): Value {
  const address = variant.readBigUInt64LE(8) || null;
  switch (variant.readUInt16LE(0)) {
    case VARIANT_TYPE.integer:
      return variant.readInt32LE(8);
    case VARIANT_TYPE.boolean:
      return variant.readInt16LE(8) !== 0;
    case VARIANT_TYPE.text:
      return decodeString(address);
    case VARIANT_TYPE.doubles:
      return decodeArray(address, "double");
    case VARIANT_TYPE.integers:
      return decodeArray(address, "int");
    default:
      return undefined;
  }
}

/** Takes a `VARIANT`. */
export function valueFrom(call: (variant: Buffer) => boolean): Value {
  const variant = Buffer.alloc(VARIANT_SIZE);
  if (!call(variant)) return undefined;
  const value = decodeVariant(variant);
  clearVariant(variant);
  return value;
}

export function integerVariant(value: number): Buffer {
  const variant = Buffer.alloc(VARIANT_SIZE);
  variant.writeUInt16LE(VARIANT_TYPE.integer);
  variant.writeInt32LE(value, 8);
  return variant;
}
