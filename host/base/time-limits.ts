import { TabextError } from "@tabext/sdk";
import type { Emitter } from "./emitter.ts";

/** Runs work that stops at its signal, and gives it up after a time or when the caller does. */
export async function withDeadline<Result>(
  { seconds, who, signal }: { seconds: number; who: string; signal?: AbortSignal | undefined },
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const controller = new AbortController();
  const givenUp = new Promise<never>((_resolve, reject) => {
    controller.signal.addEventListener("abort", () => reject(controller.signal.reason));
  });
  const cancel = (): void => controller.abort(new TabextError("cancelled", "It was cancelled."));
  const timer = setTimeout(() => {
    controller.abort(new TabextError("timeout", `${who} gave no answer within ${seconds} s.`));
  }, seconds * 1000);
  signal?.addEventListener("abort", cancel);
  try {
    return await Promise.race([givenUp, work(controller.signal)]);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", cancel);
  }
}

/** Gives `undefined` in place of an answer that another program is too slow with. */
export function within<Value>(
  milliseconds: number,
  answer: Promise<Value>,
): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    // If it was this process that was busy, the answer is already waiting to be read.
    const timer = setTimeout(() => setImmediate(resolve, undefined), milliseconds);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Asks at each change, and tells whether it was so before the time was up or the wait was given up. */
export async function comesTrue(
  isSo: () => boolean,
  changed: Emitter,
  patience: number,
  givenUp?: Promise<unknown>,
): Promise<boolean> {
  let unsubscribe = (): void => {};
  const arrived = new Promise<void>((resolve) => {
    unsubscribe = changed.on(() => isSo() && resolve());
  });
  if (!isSo()) await within(patience, Promise.race([arrived, givenUp ?? arrived]));
  unsubscribe();
  return isSo();
}
