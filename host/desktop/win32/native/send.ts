import { type Argument, type Handle, lastError } from "../../../os/win32/dll.ts";
import { postMessage, registerMessage, user32 } from "./user32.ts";

const PATIENCE_MS = 1000;
const ABORT_IF_HUNG = 0x2;
const ACCESS_DENIED = 5;
const NO_SUCH_WINDOW = 1400;

const sendMessageTimeout = user32(
  "intptr SendMessageTimeoutW(intptr to, uint what, void *w, void *l, uint flags, uint ms, _Out_ intptr *result)",
);

const asPointer = (value: Argument): Argument =>
  typeof value === "number" ? BigInt.asUintN(64, BigInt(value)) : value;

/** Sends another app's window a message, and gives its answer. One that is elevated or gone refuses. */
export function send(
  window: Handle,
  message: number,
  wParam: Argument = 0,
  lParam: Argument = 0,
): number | "hung" | "refused" {
  const result = [0];
  const parameters = [asPointer(wParam), asPointer(lParam)];
  const isAnswered = sendMessageTimeout(
    window,
    message,
    ...parameters,
    ABORT_IF_HUNG,
    PATIENCE_MS,
    result,
  );
  if (isAnswered) return Number(result[0]);
  return [ACCESS_DENIED, NO_SUCH_WINDOW].includes(lastError()) ? "refused" : "hung";
}

/** Windows keeps messages and keys from the same windows. No app knows this message. */
export function isClosedToUs(window: Handle): boolean {
  const probe = registerMessage("Tabext.Probe");
  return !postMessage(window, probe, 0, 0) && lastError() === ACCESS_DENIED;
}
