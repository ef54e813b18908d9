import { codeOf, messageOf } from "@tabext/sdk";
import { parentPort } from "node:worker_threads";
import { scan, type ScanRequest, type ScanResult } from "./scan.ts";

export type ScanAnswer = { result: ScanResult } | { code: string | undefined; message: string };

function answer(request: ScanRequest): ScanAnswer {
  try {
    return { result: scan(request) };
  } catch (error) {
    return { code: codeOf(error), message: messageOf(error) };
  }
}

parentPort?.on("message", (request: ScanRequest) => parentPort?.postMessage(answer(request)));
