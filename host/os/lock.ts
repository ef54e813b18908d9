import { TabextError } from "@tabext/sdk";
import { closeSync, fstatSync, openSync, rmSync, statSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

// The kernel's own lock, since it goes with its process: a killed writer holds up nobody.

type Flock = (descriptor: number, operation: number) => number;

const EXCLUSIVE_WITHOUT_WAITING = 2 | 4;
const PATIENCE_MS = 60_000;
const RETRY_MS = 10;

let loadedFlock: Promise<Flock> | undefined;

async function loadFlock(): Promise<Flock> {
  const { default: koffi } = await import("koffi");
  const library = process.platform === "darwin" ? "/usr/lib/libSystem.B.dylib" : "libc.so.6";
  return koffi.load(library).func("int flock(int descriptor, int operation)");
}

function tryLock(flock: Flock, lockPath: string): number | undefined {
  const descriptor = openSync(lockPath, "a", 0o600);
  // The last holder removes the file, so the one that was opened may be a stale one.
  const isHeld =
    flock(descriptor, EXCLUSIVE_WITHOUT_WAITING) === 0 &&
    fstatSync(descriptor).ino === statSync(lockPath, { throwIfNoEntry: false })?.ino;
  if (isHeld) return descriptor;
  closeSync(descriptor);
  return undefined;
}

/** Waits until nobody else holds `path`, which need not exist. Gives the release. */
export async function acquireLock(path: string): Promise<() => Promise<void>> {
  const lockPath = `${path}.lock`;
  const flock = await (loadedFlock ??= loadFlock());
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });

  const deadline = Date.now() + PATIENCE_MS;
  let descriptor = tryLock(flock, lockPath);
  while (descriptor === undefined) {
    if (Date.now() > deadline) {
      throw new TabextError("timeout", `${path} is locked by another Tabext process.`);
    }
    await sleep(RETRY_MS);
    descriptor = tryLock(flock, lockPath);
  }

  return async () => {
    if (descriptor === undefined) return;
    rmSync(lockPath, { force: true });
    closeSync(descriptor);
    descriptor = undefined;
  };
}

export async function withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const release = await acquireLock(path);
  try {
    return await work();
  } finally {
    await release();
  }
}
