import { TabextError } from "@tabext/sdk";

/** Runs `work` with a signal that also aborts at a time limit, which it reports as `timeout`. */
export async function withDeadline<Result>(
  what: string,
  milliseconds: number,
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), milliseconds);
  try {
    return await work(signal ? AbortSignal.any([signal, deadline.signal]) : deadline.signal);
  } catch (error) {
    if (!deadline.signal.aborted) throw error;
    throw new TabextError("timeout", `${what} timed out after ${milliseconds / 1000} s.`);
  } finally {
    clearTimeout(timer);
  }
}
