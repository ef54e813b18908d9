import pLimit from "p-limit";
import type { Caller, Extension } from "../extensions/extension.ts";

/** Gives each extension a value of its own, made at first use. */
export function perExtension<Value>(
  create: (extension: Extension) => Value,
): (extension: Extension) => Value {
  const values = new WeakMap<Extension, Value>();
  return (extension) => {
    const value = values.get(extension) ?? create(extension);
    values.set(extension, value);
    return value;
  };
}

type InTurn = <Result>(caller: Caller, work: () => Promise<Result>) => Promise<Result>;

/** Lets each extension do so much of a thing at once. Its further calls wait, and nobody else's. */
export function atMostAtOnce(count: number): InTurn {
  const limitOf = perExtension(() => pLimit(count));
  return ({ extension, signal }, work) =>
    limitOf(extension)(() => {
      signal.throwIfAborted();
      return work();
    });
}
