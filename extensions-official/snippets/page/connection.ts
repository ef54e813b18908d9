import { type Json, messageOf } from "@tabext/sdk";
import { connectView } from "@tabext/sdk/view";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Requests } from "./requests.ts";

export const view = connectView();

type Ask<Served extends Requests> = <Name extends keyof Served & string>(
  name: Name,
  ...input: Parameters<Served[Name]>
) => ReturnType<Served[Name]>;

/** Gives the typed way for a page to call its handlers. */
export function asker<Served extends Requests>(): Ask<Served> {
  const ask: unknown = (name: string, input?: Json) => view.request({ name, input });
  return ask as Ask<Served>;
}

/** A number that grows whenever the extension says that something has changed. */
export function useRevision(): number {
  const [revision, setRevision] = useState(0);
  useEffect(() => view.onMessage(() => setRevision((last) => last + 1)).dispose, []);
  return revision;
}

export interface Answer<Value> {
  /** The last answer, which stays while a newer one is awaited. */
  value?: Value | undefined;
  error?: string | undefined;
}

/** Asks again whenever `inputs` change, after `delay` milliseconds. A stale answer is dropped. */
export function useAnswer<Value>(
  question: () => Promise<Value>,
  inputs: readonly unknown[],
  delay = 0,
): Answer<Value> {
  const [answer, setAnswer] = useState<Answer<Value>>({});
  // A plain effect would hold the question back until the next frame.
  useLayoutEffect(() => {
    let isCurrent = true;
    const timer = setTimeout(async () => {
      const next = await question().then(
        (value) => ({ value }),
        (error) => ({ error: messageOf(error) }),
      );
      if (isCurrent) setAnswer(next);
    }, delay);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, inputs);
  return answer;
}

export interface Task {
  isBusy: boolean;
  /** Why the last run failed. */
  error: string | undefined;
  /** Resolves to whether `work` succeeded. */
  run(work: () => Promise<unknown>): Promise<boolean>;
}

export function useTask(): Task {
  const [state, setState] = useState<{ isBusy: boolean; error?: string }>({ isBusy: false });

  async function run(work: () => Promise<unknown>): Promise<boolean> {
    setState({ isBusy: true });
    try {
      await work();
      setState(({ error }) => ({ isBusy: false, error }));
      return true;
    } catch (error) {
      setState({ isBusy: false, error: messageOf(error) });
      return false;
    }
  }
  return { isBusy: state.isBusy, error: state.error, run };
}
