import { TabextError } from "@tabext/sdk";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import pLimit from "p-limit";
import { buildPath } from "../../../system/locations.ts";
import type { ScanAnswer } from "./scan-worker.ts";
import type { ScanRequest, ScanResult } from "./scan.ts";

const TIMEOUT_MS = 60_000;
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
      if (answer.code === "limit") throw new TabextError("limit", answer.message);
      throw Object.assign(new Error(answer.message), { code: answer.code });
    });
  }

  async #ask(request: ScanRequest, signal: AbortSignal): Promise<ScanAnswer> {
    clearTimeout(this.#idleTimer);
    const worker = (this.#worker ??= new Worker(buildPath("sandbox", "scan-worker.js")));
    const ended = new AbortController();
    const end = (): void => ended.abort();
    const timer = setTimeout(end, TIMEOUT_MS);
    signal.addEventListener("abort", end);
    try {
      worker.postMessage(request);
      const [answer] = await once(worker, "message", { signal: ended.signal });
      worker.unref();
      this.#idleTimer = setTimeout(() => this.#endWorker(), IDLE_MS).unref();
      return answer;
    } catch (error) {
      this.#endWorker();
      if (signal.aborted || !ended.signal.aborted) throw error;
      throw new TabextError("timeout", `Listing ${request.root} took over ${TIMEOUT_MS / 1000} s.`);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
    }
  }

  #endWorker(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }
}
