// A helper process. Its main thread belongs to a CFRunLoop, so Node's own loop never turns here:
// everything is synchronous, with no promise, timer or stream.
import { readSync, writeSync } from "node:fs";
import { onReadable, runLoopOnce } from "../native/run-loop.ts";
import type { Message } from "../../tap/protocol.ts";
import { appsRole } from "./apps-role.ts";
import { keysRole } from "./keys-role.ts";
import { permissionsRole } from "./permissions-role.ts";
import { requestReader } from "./requests.ts";

const [STDIN, STDOUT, STDERR] = [0, 1, 2];
/** Longer than the slowest paste. After it, the user gets their keyboard back. */
const HOST_PATIENCE_MS = 5000;
const IDLE_MS = 3_600_000;
/** Events that were just posted are lost if their process ends at once. */
const LAST_EVENTS_MS = 50;

let farewell: string | undefined;
let waitingSince: number | undefined;

function quit(reason: string): void {
  farewell ??= reason;
}

function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done);
  } catch {
    quit("");
  }
}

function send(message: Message): void {
  write(STDOUT, `${JSON.stringify(message)}\n`);
}

const ROLES = { keys: keysRole, apps: appsRole, permissions: permissionsRole };
const createRole = ROLES[process.argv[2] as keyof typeof ROLES];
const role = createRole({ report: (report: unknown) => send({ type: "report", report }), quit });

const receive = requestReader(role.calls, send);
const buffer = Buffer.alloc(64 * 1024);
onReadable(STDIN, () => {
  const length = readSync(STDIN, buffer);
  waitingSince = undefined;
  if (length === 0) quit("");
  else receive(buffer.subarray(0, length));
});

try {
  while (farewell === undefined) {
    const now = performance.now();
    waitingSince = role.isWaiting?.() ? (waitingSince ?? now) : undefined;
    const timeLeft = waitingSince === undefined ? IDLE_MS : waitingSince + HOST_PATIENCE_MS - now;
    if (timeLeft > 0) runLoopOnce(timeLeft);
    else quit("The host was too slow with your keys.");
  }
} catch (error) {
  quit(String(error));
}
role.finish?.();
write(STDERR, farewell ?? "");
Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LAST_EVENTS_MS);
