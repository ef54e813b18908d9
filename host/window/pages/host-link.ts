import { TabextError } from "@tabext/sdk/view";
import { Emitter } from "../../base/emitter.ts";
import type { Calls, Events, HostMessage, ParamsOf, ResultOf } from "../protocol/link.ts";

type Answer = Extract<HostMessage, { id: number }>;

const STOPPED = { code: "unavailable", message: "Tabext has stopped." } as const;

const token = new URLSearchParams(location.search).get("token") ?? "";
export const role = location.pathname === "/overlay" ? location.hash.slice(1) : "window";
const socket = new WebSocket(
  `ws://${location.host}/socket?${new URLSearchParams({ token, role })}`,
);
const incoming = new Emitter<HostMessage>();
const waiting = new Map<number, (answer: Answer) => void>();
const unsent: string[] = [];
let lastId = 0;
/** Those of the event that comes next. */
let bytes: ArrayBuffer | undefined;

/** The host has gone. A new one has another token, so there is no way back. */
export const disconnected = new Emitter();

socket.binaryType = "arraybuffer";
socket.addEventListener("open", () => {
  for (const text of unsent.splice(0)) socket.send(text);
});
socket.addEventListener("close", () => {
  for (const [id, answer] of waiting) answer({ id, error: STOPPED });
  disconnected.emit();
});
socket.addEventListener("message", (event) => {
  if (event.data instanceof ArrayBuffer) return void (bytes = event.data);
  const message: HostMessage = JSON.parse(event.data);
  if ("event" in message) {
    incoming.emit(message);
    return void (bytes = undefined);
  }
  waiting.get(message.id)?.(message);
  waiting.delete(message.id);
});

function post(message: object): void {
  const text = JSON.stringify(message);
  if (socket.readyState === WebSocket.CONNECTING) unsent.push(text);
  else socket.send(text);
}

/** A call whose answer nobody waits for. */
export function tell<Name extends keyof Calls>(name: Name, params: ParamsOf<Name>): void {
  post({ call: name, params });
}

export function call<Name extends keyof Calls>(
  name: Name,
  params: ParamsOf<Name>,
): Promise<ResultOf<Name>> {
  if (socket.readyState === WebSocket.CLOSED)
    return Promise.reject(new TabextError(STOPPED.code, STOPPED.message));
  const id = ++lastId;
  post({ id, call: name, params });
  return new Promise((resolve, reject) => {
    waiting.set(id, ({ result, error }) => {
      if (error) reject(new TabextError(error.code, error.message));
      else resolve(result as ResultOf<Name>);
    });
  });
}

/** Gives the function that unsubscribes. */
export function on<Name extends keyof Events>(
  name: Name,
  listener: (data: Events[Name], bytes: ArrayBuffer | undefined) => void,
): () => void {
  return incoming.on((message) => {
    if ("event" in message && message.event === name) listener(message.data as Events[Name], bytes);
  });
}
