import { closeSync, readSync, writeSync } from "node:fs";
import type { Listeners, Remote, WireClient } from "./client.ts";
import { memoryFile } from "./libc.ts";

const HAS = { wl_pointer: 1, wl_keyboard: 2 };
const XKB_TEXT = 1;

/** Reads the keymap that an event has brought, and closes its file. */
export function readKeymap(descriptor: number, size: number): string {
  const bytes = Buffer.alloc(size);
  readSync(descriptor, bytes, 0, size, 0);
  closeSync(descriptor);
  return bytes.toString().replace(/\0+$/, "");
}

/** Gives `use` a file with these bytes, for one request. */
export function withMemoryFile(bytes: Uint8Array, use: (descriptor: number) => void): void {
  const descriptor = memoryFile();
  try {
    writeSync(descriptor, bytes);
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function sendKeymap(keyboard: Remote<"zwp_virtual_keyboard_v1">, text: string): void {
  const bytes = Buffer.from(`${text}\0`);
  withMemoryFile(bytes, (descriptor) =>
    keyboard.send("keymap", XKB_TEXT, descriptor, bytes.length),
  );
}

/** Listens to the seat's keyboard or pointer, each time that it has one. */
export function followDevice<Name extends keyof typeof HAS>(
  client: WireClient,
  name: Name,
  listeners: Listeners<Name>,
  onDevice?: (device: Remote<Name>) => void,
): void {
  let has = false;
  function capabilities(mask: number): void {
    const had = has;
    has = (mask & HAS[name]) !== 0;
    if (had || !has) return;
    const device = client.create(name, listeners);
    seat?.send(name === "wl_pointer" ? "get_pointer" : "get_keyboard", device);
    onDevice?.(device);
  }
  const seat = client.bind("wl_seat", { version: 4 }, { capabilities });
}
