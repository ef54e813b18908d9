// A helper thread. It belongs to a Windows message loop, so Node's own loop never turns here:
// everything is synchronous, with no promise, timer or stream.
import {
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from "node:worker_threads";
import { answer } from "../../tap/protocol.ts";
import { createWindow, endMessageLoop, runMessageLoop } from "../native/own-window.ts";
import { postMessage, WM } from "../native/user32.ts";
import { type ThreadData, WAKE } from "../protocol.ts";
import { clipboardRole } from "./clipboard-role.ts";
import { fieldsRole } from "./fields-role.ts";
import { keysRole } from "./keys-role.ts";
import { panelsRole } from "./panels-role.ts";
import type { ThreadRole } from "./role.ts";
import { shellRole } from "./shell-role.ts";

const ROLES = {
  keys: keysRole,
  clipboard: clipboardRole,
  fields: fieldsRole,
  panels: panelsRole,
  shell: shellRole,
};

const data: ThreadData = workerData;
const port = parentPort as MessagePort;
let farewell = "";

function quit(reason: string): void {
  farewell ||= reason;
  endMessageLoop(0);
}

function serveRequests(): void {
  let count = 0;
  for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
    port.postMessage(answer(role.calls, next.message));
    count++;
  }
  role.afterRequests?.(count);
}

// A window's messages also arrive while a menu or a dialog runs a loop of its own.
const window = createWindow((message) => {
  if (message === WAKE) serveRequests();
  if (message === WM.close) quit("");
  return message === WAKE || message === WM.close ? 0 : undefined;
});
const role: ThreadRole<object> = ROLES[data.role]({
  ...data,
  report: (report: unknown) => port.postMessage({ type: "report", report }),
  quit,
  wake: () => void postMessage(window, WAKE, 0, 0),
});
port.postMessage({ type: "started", window });
try {
  runMessageLoop();
} finally {
  role.finish?.();
}
if (farewell) throw new Error(farewell);
