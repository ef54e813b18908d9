// The clipboard's formats as bytes. Reading and writing them needs it open.
import { dll, type Handle, kernel32 } from "../../../os/win32/dll.ts";
import { bytesAt, textFrom } from "./memory.ts";
import { pause } from "./own-window.ts";
import { user32 } from "./user32.ts";

const OPEN_PATIENCE_MS = 2000;
const RETRY_MS = 5;
const MOVEABLE = 0x2;
const FIRST_NAMED = 0xc000;
const ENHANCED_METAFILE = 14;
/** A bitmap, an old metafile and a palette. Windows makes each anew from a format that is bytes. */
const DERIVED = new Set([2, 3, 9]);
/** What only its owner can draw or free. */
const isPrivate = (id: number): boolean => id >= 0x80 && id <= 0x3ff && id !== 0x81;

const gdi32 = dll("gdi32");
const getMetafileBits = gdi32("uint GetEnhMetaFileBits(intptr metafile, uint room, void *bytes)");
const makeMetafile = gdi32<Handle>("intptr SetEnhMetaFileBits(uint length, void *bytes)");
const globalAlloc = kernel32<Handle>("intptr GlobalAlloc(uint flags, size_t length)");
const globalFree = kernel32("intptr GlobalFree(intptr memory)");
const globalLock = kernel32<bigint | null>("void *GlobalLock(intptr memory)");
const globalUnlock = kernel32("int GlobalUnlock(intptr memory)");
const globalSize = kernel32("size_t GlobalSize(intptr memory)");
const openClipboard = user32("int OpenClipboard(intptr owner)");
const closeClipboard = user32("int CloseClipboard()");
const nextFormat = user32("uint EnumClipboardFormats(uint format)");
const registerFormat = user32("uint RegisterClipboardFormatW(str16 name)");
const getFormatName = user32("int GetClipboardFormatNameW(uint format, void *name, int room)");
const getData = user32<Handle>("intptr GetClipboardData(uint format)");
const setData = user32<Handle>("intptr SetClipboardData(uint format, intptr data)");
export const emptyClipboard = user32("int EmptyClipboard()");
export const clipboardOwner = user32<Handle>("intptr GetClipboardOwner()");
export const clipboardReader = user32<Handle>("intptr GetOpenClipboardWindow()");
export const clipboardSerial = user32("uint GetClipboardSequenceNumber()");

export function formatName(id: number): string {
  return id < FIRST_NAMED ? `#${id}` : textFrom(256, (name, room) => getFormatName(id, name, room));
}

function formatId(name: string): number {
  return /^#\d+$/.test(name) ? Number(name.slice(1)) : registerFormat(name);
}

/** Only one program has it open at a time, and every listener opens it after each change. */
export function withClipboard<Result>(owner: Handle, work: () => Result): Result {
  const deadline = performance.now() + OPEN_PATIENCE_MS;
  while (!openClipboard(owner)) {
    if (performance.now() > deadline) throw new Error("Another program keeps the clipboard open.");
    pause(RETRY_MS);
  }
  try {
    return work();
  } finally {
    closeClipboard();
  }
}

/** Those that can be kept as bytes, the owner's favourite first. */
export function formatsOnOffer(): string[] {
  const names: string[] = [];
  for (let id = nextFormat(0); id !== 0; id = nextFormat(id)) {
    if (!DERIVED.has(id) && !isPrivate(id)) names.push(formatName(id));
  }
  return names;
}

function withMemory<Result>(memory: Handle, work: (bytes: Buffer) => Result): Result | undefined {
  const address = globalLock(memory);
  if (address === null) return undefined;
  try {
    return work(bytesAt(address, globalSize(memory)));
  } finally {
    globalUnlock(memory);
  }
}

export function readFormat(name: string): Buffer | undefined {
  const id = formatId(name);
  const data = getData(id);
  if (!data) return undefined;
  if (id !== ENHANCED_METAFILE) return withMemory(data, (bytes) => Buffer.from(bytes));
  const bytes = Buffer.alloc(getMetafileBits(data, 0, null));
  return getMetafileBits(data, bytes.length, bytes) > 0 ? bytes : undefined;
}

export function writeFormat(name: string, bytes: Buffer): void {
  const id = formatId(name);
  if (id === ENHANCED_METAFILE) return void setData(id, makeMetafile(bytes.length, bytes));
  const memory = globalAlloc(MOVEABLE, Math.max(bytes.length, 1));
  withMemory(memory, (target) => bytes.copy(target));
  // From here on the memory is the clipboard's.
  if (memory && setData(id, memory)) return;
  globalFree(memory);
  throw new Error(`The clipboard did not take its format ${name}.`);
}

/** Windows asks the owner's window for it, when an app first wants it. */
export function promiseFormat(name: string): void {
  setData(formatId(name), 0);
}
