import { nativeTimers } from "./run.ts";
import { session } from "./session.ts";

type Callback = (...args: unknown[]) => unknown;

const releases = new Map<unknown, () => void>();

function clear(id: Parameters<typeof clearTimeout>[0]): void {
  nativeTimers.clearTimeout(id);
  releases.get(id)?.();
  releases.delete(id);
}

function schedule(callback: () => unknown, delay: number | undefined, repeats: boolean): unknown {
  session.refuseWhilePopulating("timers");
  const { run } = session;
  const { setInterval, setTimeout } = nativeTimers;
  const start = repeats ? setInterval : setTimeout;
  if (!run) return start(callback, delay);
  const id = start(() => {
    run.invoke(callback);
    if (!repeats) clear(id);
  }, delay);
  releases.set(
    id,
    run.hold(() => clear(id)),
  );
  return id;
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => schedule(resolve, milliseconds, false));
}

/** Timers that keep the action running, and end with it. */
export const timers = {
  setTimeout: (callback: Callback, delay?: number, ...args: unknown[]) =>
    schedule(() => callback(...args), delay, false),
  setInterval: (callback: Callback, delay?: number, ...args: unknown[]) =>
    schedule(() => callback(...args), delay, true),
  clearTimeout: clear,
  clearInterval: clear,
  sleep,
};
