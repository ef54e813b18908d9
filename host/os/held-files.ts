// On Windows a file cannot be replaced, moved or removed while a virus scanner, the search index or
// a sync client has it open. They let go within moments.
import { codeOf } from "@tabext/sdk";
import type { RmOptions } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { os } from "./current.ts";

const PATIENCE_MS = 5000;
const LONGEST_PAUSE_MS = 100;

export function mayBeHeld(error: unknown): boolean {
  return os.heldFileCodes.includes(codeOf(error) ?? "");
}

/** Repeats `work` for as long as another program may be what makes it fail. */
export async function onceLetGo<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  const deadline = performance.now() + PATIENCE_MS;
  for (let pause = 5; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    try {
      return await work();
    } catch (error) {
      if (!mayBeHeld(error) || performance.now() > deadline) throw error;
    }
    await sleep(pause);
  }
}

export function move(from: string, to: string): Promise<void> {
  return onceLetGo(() => rename(from, to));
}

/** Nothing there is no error. */
export function remove(path: string, options: RmOptions = {}): Promise<void> {
  return onceLetGo(() => rm(path, { force: true, ...options }));
}
