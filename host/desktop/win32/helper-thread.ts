import { Emitter } from "../../base/emitter.ts";
import { within } from "../../base/time-limits.ts";
import { startWorker } from "../../base/young-heap.ts";
import { buildPath } from "../../os/paths.ts";
import type { Handle } from "../../os/win32/dll.ts";
import { HelperLink, type Line } from "../tap/helper-link.ts";
import type { Message } from "../tap/protocol.ts";
import { postMessage, WM } from "./native/user32.ts";
import { type Roles, type ThreadData, WAKE } from "./protocol.ts";

const FAREWELL_MS = 3000;

export type Launch = (role: keyof Roles) => Line;
export type Helper<Name extends keyof Roles> = HelperLink<
  Roles[Name]["calls"],
  Roles[Name]["report"]
>;

function startThread(workerData: ThreadData): Line {
  const options = { workerData, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 2 } };
  const worker = startWorker(buildPath("desktop", "win32-thread.js"), options);
  const messages = new Emitter<Message>();
  let window: Handle | undefined;
  let isClosing = false;
  // The thread waits in Windows, where only a message of Windows can reach it.
  const knock = (message: number): void => void (window && postMessage(window, message, 0, 0));
  const askToEnd = (): void => knock(WM.close);

  worker.on("message", (message: Message | { type: "started"; window: Handle }) => {
    if (message.type !== "started") return messages.emit(message);
    window = message.window;
    knock(WAKE);
    if (isClosing) askToEnd();
  });
  process.on("exit", askToEnd);
  const ended = new Promise<string>((resolve) => {
    let lastWords = "";
    worker.on("error", ({ message }) => (lastWords = message));
    worker.on("exit", () => {
      window = undefined;
      process.off("exit", askToEnd);
      resolve(lastWords);
    });
  });

  return {
    messages,
    ended,
    send(request) {
      worker.postMessage(request);
      knock(WAKE);
    },
    async close() {
      isClosing = true;
      askToEnd();
      if ((await within(FAREWELL_MS, ended)) === undefined) worker.unref();
    },
  };
}

export function threadLauncher(env: NodeJS.ProcessEnv): Launch {
  return (role) => startThread({ role, usesAccessibility: env["NO_AT_BRIDGE"] !== "1" });
}

export function openHelper<Name extends keyof Roles>(role: Name, launch: Launch): Helper<Name> {
  return new HelperLink(role, launch(role));
}
