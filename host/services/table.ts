import { type Awaitable, TabextError } from "@tabext/sdk";
import * as v from "valibot";
import type { HostMethods, ParamsOf, ResultOf } from "../../sdk/protocol/index.ts";
import type { Caller } from "../extensions/extension.ts";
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
