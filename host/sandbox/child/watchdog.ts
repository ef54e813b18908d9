import { MAX_MESSAGE_SIZE, type Packet, sizeOf } from "../../../sdk/runtime/wire.ts";
import type { Limits } from "../limits.ts";

const CHECK_MS = 100;
/** Parsed, a value can take twenty times its text, so size alone would not protect the host. */
const MAX_VALUES = 4_000_000;

function processCpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

interface Watched {
  /** How long it has run in all, not counting its waits for the host. */
  runningMs(): number;
  busyLimitMs(): number;
  onLoop(): void;
  onProcessMemory(): void;
}

/** Watches one stretch of an isolate's work, so nothing polls while all are idle. Gives the end. */
export function watchStretch(watched: Watched, limits: Limits): () => void {
  const runningAtStart = watched.runningMs();
  const cpuAtStart = processCpuMs();
  const memoryAtStart = process.memoryUsage.rss();

  function checkMemory(): void {
    const memory = process.memoryUsage.rss();
    const hasGrown = memory - memoryAtStart > 1024 * 1024;
    if (hasGrown && memory > limits.processMemoryMb * 1024 * 1024) watched.onProcessMemory();
  }

  const timer = setInterval(() => {
    checkMemory();
    // An isolate's clock also runs while a busy machine keeps it waiting. The process's does not.
    const busyMs = Math.min(watched.runningMs() - runningAtStart, processCpuMs() - cpuAtStart);
    if (busyMs > watched.busyLimitMs()) watched.onLoop();
  }, CHECK_MS);

  return () => {
    clearInterval(timer);
    checkMemory();
  };
}

function countValues(json: string): number {
  let count = 0;
  let isInString = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === "\\") index++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && (character === "," || character === "[" || character === "{")) count++;
  }
  return count;
}

export function isTooLarge(packet: Packet): boolean {
  if (sizeOf(packet) > MAX_MESSAGE_SIZE) return true;
  return packet.text.length > MAX_VALUES && countValues(packet.text) > MAX_VALUES;
}
