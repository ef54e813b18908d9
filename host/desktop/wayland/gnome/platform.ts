// All in this folder runs inside GNOME Shell, 43 and later. `imports.gi` works in each of them.
import type GObjectTypes from "gi://GObject";

/** GJS makes its classes at run time, so they have no types. */
export type GObject = typeof GObjectTypes;

declare const imports: { gi: Record<string, GObject> };

export const { Clutter, Cogl, Gio, GLib, IBus, Meta, Shell, St } = imports.gi;
export const shell: GObject = Reflect.get(globalThis, "global");

/** A stream that never waits. GLib 2.80 has moved what this takes to libraries of their own. */
export function streamTo(fd: number): GObject {
  const hasMoved = GLib.MINOR_VERSION >= 80;
  if (hasMoved) imports.gi["GLibUnix"].set_fd_nonblocking(fd, true);
  else GLib.unix_set_fd_nonblocking(fd, true);
  const Stream = hasMoved ? imports.gi["GioUnix"].OutputStream : Gio.UnixOutputStream;
  return new Stream({ fd, close_fd: true });
}

export const PIECE_BYTES = 256 * 1024;

/** What must be taken back when the extension is switched off, as it is for the lock screen. */
export class Undoing {
  readonly #steps: (() => void)[] = [];

  add(step: () => void): void {
    this.#steps.push(step);
  }

  connect(object: GObject, signal: string, listener: (...values: GObject[]) => unknown): void {
    const id = object.connect(signal, listener);
    this.add(() => object.disconnect(id));
  }

  run(): void {
    for (const step of this.#steps.splice(0).reverse()) step();
  }
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Calls a method that has a `_finish`. */
export function asynchronously(
  object: GObject,
  method: string,
  ...values: unknown[]
): Promise<GObject> {
  return new Promise((resolve, reject) => {
    object[method](...values, (_object: GObject, result: GObject) => {
      try {
        resolve(object[`${method.replace(/_async$/, "")}_finish`](result));
      } catch (error) {
        reject(error);
      }
    });
  });
}

export async function writeAll(stream: GObject, data: Uint8Array): Promise<void> {
  for (let written = 0; written < data.length;) {
    const piece = new GLib.Bytes(data.slice(written, written + PIECE_BYTES));
    written += await asynchronously(
      stream,
      "write_bytes_async",
      piece,
      GLib.PRIORITY_DEFAULT,
      null,
    );
  }
}
