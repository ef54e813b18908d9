import { TabextError } from "@tabext/sdk";
import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import pLimit from "p-limit";
import { withDeadline } from "../../base/time-limits.ts";
import { startWorker } from "../../base/young-heap.ts";
import { buildPath } from "../../os/paths.ts";
import type { ScanAnswer } from "./scan-worker.ts";
import type { ScanRequest, ScanResult } from "./scan.ts";

const TIMEOUT_SECONDS = 60;
/** A worker takes about 10 MB, so an idle host has none. */
const IDLE_MS = 2000;

/** Runs one extension's scans in turn, on a thread other than the one that serves keys. */
export class Scanner {
  readonly #inTurn = pLimit(1);
  #worker: Worker | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  scan(request: ScanRequest, signal: AbortSignal): Promise<ScanResult> {
    return this.#inTurn(async () => {
      signal.throwIfAborted();
      const answer = await this.#ask(request, signal);
      if ("result" in answer) return answer.result;
      const { code, message } = answer;
      if (code === "limit" || code === "denied") throw new TabextError(code, message);
      throw Object.assign(new Error(message), { code });
    });
  }

  async #ask(request: ScanRequest, signal: AbortSignal): Promise<ScanAnswer> {
    clearTimeout(this.#idleTimer);
    const worker = (this.#worker ??= startWorker(buildPath("sandbox", "scan-worker.js")));
    const deadline = { seconds: TIMEOUT_SECONDS, who: `The scan of ${request.root}`, signal };
    try {
      worker.postMessage(request);
      const [answer] = await withDeadline(deadline, () => once(worker, "message"));
      worker.unref();
      this.#idleTimer = setTimeout(() => this.#endWorker(), IDLE_MS).unref();
      return answer;
    } catch (error) {
      this.#endWorker();
      throw error;
    }
  }

  #endWorker(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }
}
