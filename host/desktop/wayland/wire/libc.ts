// What Node lacks for Wayland: descriptors sent along a socket, memory files and pipes.
import koffi from "koffi";
import { closeSync } from "node:fs";

const libc = koffi.load("libc.so.6");
const vector = koffi.struct({ base: "void *", length: "size_t" });
const message = koffi.struct({
  name: "void *",
  nameLength: "uint32_t",
  vector: koffi.pointer(vector),
  vectorLength: "size_t",
  control: "void *",
  controlLength: "size_t",
  flags: "int",
});
const socket = libc.func("int socket(int, int, int)");
const connect = libc.func("int connect(int, const void *, uint32_t)");
const sendmsg = libc.func("sendmsg", "intptr_t", ["int", koffi.pointer(message), "int"]);
const recvmsg = libc.func("recvmsg", "intptr_t", ["int", koffi.pointer(message), "int"]);
const memfdCreate = libc.func("int memfd_create(const char *, unsigned int)");
const pipe2 = libc.func("int pipe2(int *, int)");

const AF_UNIX = 1;
const STREAM = 1;
const CLOSE_ON_EXEC = { file: 0x8_0000, memory: 1, received: 0x4000_0000 };
const DO_NOT_WAIT = 0x40;
const NO_SIGNAL = 0x4000;
const SOCKET_PATH_BYTES = 108;
/** A `cmsghdr` on a 64-bit system: its length, `SOL_SOCKET` and `SCM_RIGHTS`. */
const CONTROL_HEADER = 16;
/** libwayland sends no more than 28 at once. */
const MOST_DESCRIPTORS = 64;
const { EAGAIN, EINTR } = koffi.os.errno;

function checked(result: number, what: string): number {
  if (result < 0) throw new Error(`${what} failed with error ${koffi.errno()}.`);
  return result;
}

function messageOf(bytes: Uint8Array, control: Buffer): object {
  const vector = { base: bytes, length: bytes.length };
  const controlLength = control.length;
  return {
    name: null,
    nameLength: 0,
    vector,
    vectorLength: 1,
    control: controlLength ? control : null,
    controlLength,
    flags: 0,
  };
}

/** Nothing if no one listens there. */
export function connectTo(path: string): number | undefined {
  const address = Buffer.alloc(2 + SOCKET_PATH_BYTES);
  address.writeUInt16LE(AF_UNIX);
  address.write(path, 2, SOCKET_PATH_BYTES - 1);
  const descriptor = checked(socket(AF_UNIX, STREAM | CLOSE_ON_EXEC.file, 0), "socket");
  if (connect(descriptor, address, address.length) === 0) return descriptor;
  return void closeSync(descriptor);
}

/** Sends it all, and waits if it must. False if the other end has gone. */
export function send(to: number, bytes: Uint8Array, descriptors: readonly number[]): boolean {
  let control = Buffer.alloc(descriptors.length && CONTROL_HEADER + 4 * descriptors.length);
  if (descriptors.length > 0) {
    const words = [control.length, 0, 1, 1, ...descriptors];
    words.forEach((word, index) => control.writeInt32LE(word, 4 * index));
  }
  for (let sent = 0; sent < bytes.length;) {
    const count = Number(sendmsg(to, messageOf(bytes.subarray(sent), control), NO_SIGNAL));
    if (count < 0 && koffi.errno() !== EINTR && koffi.errno() !== EAGAIN) return false;
    if (count <= 0) continue;
    sent += count;
    control = Buffer.alloc(0);
  }
  return true;
}

const inbox = Buffer.alloc(64 * 1024);
const inboxControl = Buffer.alloc(CONTROL_HEADER + 4 * MOST_DESCRIPTORS);

/** What has come so far, which may be nothing. The bytes last until the next call. */
export function receive(from: number): { bytes: Buffer; descriptors: number[] } | "closed" {
  inboxControl.fill(0, 0, CONTROL_HEADER);
  const count = Number(
    recvmsg(from, messageOf(inbox, inboxControl), DO_NOT_WAIT | CLOSE_ON_EXEC.received),
  );
  const isLater = count < 0 && (koffi.errno() === EAGAIN || koffi.errno() === EINTR);
  if (count <= 0 && !isLater) return "closed";
  const descriptors: number[] = [];
  for (let at = CONTROL_HEADER; at < inboxControl.readUInt32LE(0); at += 4) {
    descriptors.push(inboxControl.readInt32LE(at));
  }
  return { bytes: inbox.subarray(0, Math.max(count, 0)), descriptors };
}

/** Gives the function that ends it. */
export function onReadable(descriptor: number, listener: () => void): () => void {
  // Node runs no microtasks after a call from koffi, so promises would wait for some later event.
  const handle = koffi.node.poll(descriptor, { readable: true }, () => setImmediate(listener));
  return () => handle.close();
}

export function memoryFile(): number {
  return checked(memfdCreate("tabext", CLOSE_ON_EXEC.memory), "memfd_create");
}

export function pipe(): { readEnd: number; writeEnd: number } {
  const ends = new Int32Array(2);
  checked(pipe2(ends, CLOSE_ON_EXEC.file), "pipe2");
  const [readEnd = -1, writeEnd = -1] = ends;
  return { readEnd, writeEnd };
}
