import { codeOf, TabextError } from "@tabext/sdk";
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";

/** How long the lock of a killed process stands. */
const STALE_MS = 5000;
const RETRIES = { retries: 400, minTimeout: 5, maxTimeout: 50 };

/** Waits until no other process holds `path`, which need not exist. Gives the release. */
export async function acquireLock(path: string): Promise<() => Promise<void>> {
  const { default: lockfile } = await import("proper-lockfile");
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  try {
    const release = await lockfile.lock(path, {
      realpath: false,
      stale: STALE_MS,
      retries: RETRIES,
      // The default throws from a timer, which would end the host after a laptop's sleep.
      onCompromised: () => undefined,
    });
    return () => release().catch(() => undefined);
  } catch (error) {
    if (codeOf(error) !== "ELOCKED") throw error;
    throw new TabextError("timeout", `${path} is locked by another Tabext process.`);
  }
}

export async function withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const release = await acquireLock(path);
  try {
    return await work();
  } finally {
    await release();
  }
}
