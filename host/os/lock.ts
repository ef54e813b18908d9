import { TabextError } from "@tabext/sdk";
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { os } from "./current.ts";
import { onceLetGo } from "./held-files.ts";
import type { TryLock } from "./os.ts";

const PATIENCE_MS = 60_000;
const RETRY_MS = 10;

let loadedLock: Promise<TryLock> | undefined;

/** Waits until nobody else holds `path`, which need not exist. Gives the release. */
export async function acquireLock(path: string): Promise<() => Promise<void>> {
  const tryLock = await (loadedLock ??= os.fileLock());
  // A lock file that is just being removed cannot be opened on Windows.
  const attempt = (): Promise<ReturnType<TryLock>> => onceLetGo(() => tryLock(`${path}.lock`));
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });

  const deadline = Date.now() + PATIENCE_MS;
  let release = await attempt();
  while (release === undefined) {
    if (Date.now() > deadline) {
      throw new TabextError("timeout", `${path} is locked by another Tabext process.`);
    }
    await sleep(RETRY_MS);
    release = await attempt();
  }

  return async () => {
    release?.();
    release = undefined;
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
