import { type Awaitable, TabextError } from "@tabext/sdk";
import pLimit from "p-limit";
import * as v from "valibot";
import type { HostMethods, ParamsOf, ResultOf } from "../../sdk/protocol/index.ts";
import type { Caller, Extension } from "../extensions/extension.ts";
import { fromExtension } from "../extensions/from-extension.ts";

type Method = (params: unknown, caller: Caller) => unknown;

/** Every method that an extension can call. Nothing else crosses into the host. */
export class ServiceTable {
  readonly #methods = new Map<string, Method>();

  /** The parameters are validated before the handler sees them. */
  add<Name extends keyof HostMethods>(
    method: Name,
    schema: v.GenericSchema<unknown, ParamsOf<HostMethods[Name]>>,
    handler: (
      params: ParamsOf<HostMethods[Name]>,
      caller: Caller,
    ) => Awaitable<ResultOf<HostMethods[Name]>>,
  ): void {
    this.#methods.set(method, (params, caller) =>
      handler(fromExtension(schema, params, `Wrong call of ${method}`), caller),
    );
  }

  /** Lets an author's test answer in a method's place. Without an answer, the real one runs. */
  stub(method: keyof HostMethods, answer: Method): void {
    const real = this.#methods.get(method);
    this.#methods.set(method, (params, caller) => answer(params, caller) ?? real?.(params, caller));
  }

  async call(method: string, params: unknown, caller: Caller): Promise<unknown> {
    const handler = this.#methods.get(method);
    if (handler === undefined) throw new TabextError("not-found", `This Tabext has no ${method}.`);
    return handler(params, caller);
  }
}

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
