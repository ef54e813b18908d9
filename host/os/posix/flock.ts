import { closeSync, fstatSync, openSync, rmSync, statSync } from "node:fs";
import type { TryLock } from "../os.ts";

const EXCLUSIVE_WITHOUT_WAITING = 2 | 4;

/** The kernel's own lock, since it goes with its process: a killed writer holds up nobody. */
export async function flockFrom(library: string): Promise<TryLock> {
  const { default: koffi } = await import("koffi");
  const flock = koffi.load(library).func("int flock(int descriptor, int operation)");
  return (path) => {
    const descriptor = openSync(path, "a", 0o600);
    // The last holder removes the file, so the one that was opened may be a stale one.
    const isHeld =
      flock(descriptor, EXCLUSIVE_WITHOUT_WAITING) === 0 &&
      fstatSync(descriptor).ino === statSync(path, { throwIfNoEntry: false })?.ino;
    if (!isHeld) {
      closeSync(descriptor);
      return undefined;
    }
    return () => {
      rmSync(path, { force: true });
      closeSync(descriptor);
    };
  };
}
