/**
 * The one channel between an extension's isolate and the host. Each side calls the other's
 * methods by name. Each service adds its own to these two tables from a file in this folder.
 * Values cross as `runtime/wire.ts` packs them.
 */

/** What an extension may call in the host: `"service.method": (params) => result`. */
export interface HostMethods {}

/** What the host may call in an extension. */
export interface GuestMethods {}

export type ParamsOf<Method> = Method extends (params: infer Params) => unknown ? Params : never;
export type ResultOf<Method> = Method extends (params: never) => infer Result ? Result : never;

/** The extension's end of the channel. */
export interface Bridge {
  /** Aborting the signal aborts the one that the host's method received. */
  call<Name extends keyof HostMethods>(
    method: Name,
    params: ParamsOf<HostMethods[Name]>,
    signal?: AbortSignal,
  ): Promise<ResultOf<HostMethods[Name]>>;

  /** Blocks this isolate, and no other, until the host has answered. */
  callSync<Name extends keyof HostMethods>(
    method: Name,
    params: ParamsOf<HostMethods[Name]>,
  ): ResultOf<HostMethods[Name]>;

  /** Sets the one handler of a method. A call to a method with no handler is `not-found`. */
  handle<Name extends keyof GuestMethods>(
    method: Name,
    handler: (
      params: ParamsOf<GuestMethods[Name]>,
      signal: AbortSignal,
    ) => ResultOf<GuestMethods[Name]> | Promise<ResultOf<GuestMethods[Name]>>,
  ): void;
}
