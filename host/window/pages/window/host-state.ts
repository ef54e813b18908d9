import { messageOf } from "@tabext/sdk";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Calls, ParamsOf, ResultOf } from "../../protocol/link.ts";
import { call, on } from "../host-link.ts";

export interface HostState<Value> {
  value: Value | undefined;
  error: string | undefined;
  reload(): void;
}

/** Asks the host, and asks again whenever it says that something has changed. */
export function useHostState<Name extends keyof Calls>(
  name: Name,
  params: ParamsOf<Name>,
): HostState<ResultOf<Name>> {
  const [state, setState] = useState<HostState<ResultOf<Name>>>({
    value: undefined,
    error: undefined,
    reload: () => undefined,
  });
  useLayoutEffect(() => {
    let newest = 0;
    function reload(): void {
      const mine = ++newest;
      call(name, params).then(
        (value) => mine === newest && setState({ value, error: undefined, reload }),
        (error) =>
          mine === newest && setState((old) => ({ ...old, error: messageOf(error), reload })),
      );
    }
    reload();
    const stop = on("changed", reload);
    return () => {
      newest = -1;
      stop();
    };
  }, [name, JSON.stringify(params)]);
  return state;
}

/** Asks again after each answer, while the page is on show. For what the host gets no word of. */
export function useRecheck(state: HostState<unknown>, afterMs: number, isWanted = true): void {
  useLayoutEffect(() => {
    if (!isWanted) return;
    const timer = setTimeout(() => requestAnimationFrame(state.reload), afterMs);
    return () => clearTimeout(timer);
  }, [state]);
}

export interface Attempt {
  error: string | undefined;
  /** Gives whether it worked. A failure's cause stays in `error` until the next run. */
  run(work: Promise<unknown>): Promise<boolean>;
}

export function useAttempt(): Attempt {
  const [error, setError] = useState<string>();
  async function run(work: Promise<unknown>): Promise<boolean> {
    setError(undefined);
    const failure = await work.then(() => undefined, messageOf);
    // A slow success must not wipe the failure of a later attempt.
    if (failure !== undefined) setError(failure);
    return failure === undefined;
  }
  return { error, run };
}
