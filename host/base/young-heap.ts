import { setFlagsFromString } from "node:v8";
import { Worker, type WorkerOptions } from "node:worker_threads";

let isKeptSmall = false;

/** V8 would give steady typing 30 MB for its garbage, and take that back only after a long rest. */
export function keepYoungHeapSmall(): void {
  isKeptSmall = true;
  setFlagsFromString("--semi-space-growth-factor=1");
}

/** Starts a thread. V8 then takes that setting back for the whole process, so it is made again. */
export function startWorker(script: string, options?: WorkerOptions): Worker {
  return new Worker(script, options).once("online", () => isKeptSmall && keepYoungHeapSmall());
}
