import type { Limits } from "../limits.ts";

const CHECK_MS = 100;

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
