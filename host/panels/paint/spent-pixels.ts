// Skia gives each picture as a copy outside V8's heap, which V8 lets pile up to over 100 MB. They
// all die young, so the small collection frees them, in a fraction of a millisecond.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const REST_MS = 20;
const MOST_BYTES = 8 * 1024 * 1024;

let collector: ((options: { type: "minor" }) => void) | undefined;
let timer: NodeJS.Timeout | undefined;
let spentBytes = 0;

function collect(): void {
  if (collector === undefined) {
    setFlagsFromString("--expose-gc");
    collector = runInNewContext("gc");
    setFlagsFromString("--no-expose-gc");
  }
  spentBytes = 0;
  collector?.({ type: "minor" });
}

/** Frees the copy once it is on the screen, and those before it now if there are many. */
export function freeSoon(bytes: number): void {
  if (spentBytes > MOST_BYTES) collect();
  spentBytes += bytes;
  timer = timer?.refresh() ?? setTimeout(collect, REST_MS).unref();
}
