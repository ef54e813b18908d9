import { TabextError, type FetchResponse } from "@tabext/sdk";

export const MAX_RETRIES = 2;
/** Someone is waiting with their hands on the keys. */
export const MAX_WAIT_MS = 10_000;

export function isWorthRetrying({ status, headers }: FetchResponse): boolean {
  const advice = headers["x-should-retry"];
  if (advice === "true" || advice === "false") return advice === "true";
  return status === 408 || status === 409 || status === 429 || status >= 500;
}

/** How long the server asks us to wait. A bad or past value counts as none. */
export function requestedWait({ headers }: FetchResponse): number | undefined {
  const after = headers["retry-after"] ?? "";
  const waits = [
    Number(headers["retry-after-ms"]),
    Number(after) * 1000,
    /[a-z]/i.test(after) ? Date.parse(after) - Date.now() : Number.NaN,
  ];
  return waits.find((wait) => Number.isFinite(wait) && wait > 0);
}

/** Half a second, doubling, less some jitter so that requests made together spread out. */
export function backoff(attempt: number): number {
  return 500 * 2 ** attempt * (1 - Math.random() / 4);
}

export function wait(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const cancel = (): void => {
      clearTimeout(timer);
      reject(new TabextError("cancelled", "The request was cancelled."));
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", cancel);
      resolve();
    }, milliseconds);
    if (signal?.aborted) cancel();
    else signal?.addEventListener("abort", cancel, { once: true });
  });
}
