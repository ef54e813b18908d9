import { TabextError } from "@tabext/sdk";
import { closeSync, fstatSync, openSync, rmSync, statSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { os } from "./current.ts";

type Lock = (descriptor: number) => boolean;

const PATIENCE_MS = 60_000;
const RETRY_MS = 10;

let loadedLock: Promise<Lock> | undefined;

function tryLock(lock: Lock, lockPath: string): number | undefined {
  const descriptor = openSync(lockPath, "a", 0o600);
  // The last holder removes the file, so the one that was opened may be a stale one.
  const isHeld =
    lock(descriptor) &&
    fstatSync(descriptor).ino === statSync(lockPath, { throwIfNoEntry: false })?.ino;
  if (isHeld) return descriptor;
  closeSync(descriptor);
  return undefined;
}

/** Waits until nobody else holds `path`, which need not exist. Gives the release. */
export async function acquireLock(path: string): Promise<() => Promise<void>> {
  const lockPath = `${path}.lock`;
  const lock = await (loadedLock ??= os.fileLock());
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });

  const deadline = Date.now() + PATIENCE_MS;
  let descriptor = tryLock(lock, lockPath);
  while (descriptor === undefined) {
    if (Date.now() > deadline) {
      throw new TabextError("timeout", `${path} is locked by another Tabext process.`);
    }
    await sleep(RETRY_MS);
    descriptor = tryLock(lock, lockPath);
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
