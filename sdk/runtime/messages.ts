import type { ErrorCode } from "../api/common.ts";
import type { Packet } from "./wire.ts";

export interface Failure {
  code: ErrorCode;
  message: string;
  stack?: string | undefined;
}

export type Outcome = { value?: unknown; failure?: Failure | undefined };

/** What a packet holds. Either side may call the other. */
export type Message =
  | { type: "call"; id: number; method: string; params?: unknown }
  | { type: "answer"; id: number; outcome: Outcome }
  | { type: "cancel"; id: number };

/** What only an isolate sends. */
export type Report =
  { type: "log"; level: string; text: string } | { type: "uncaught"; failure: Failure };

/** The methods that the runtime and the sandbox keep between themselves. */
export const ACTIVATE = "runtime.activate";
export const READ_MODULE = "runtime.readModule";

/** The name of an extension's code in a raw stack, where it starts on line 2. */
export const SCRIPT_NAME = "tabext:main";

/** An extension's further calls wait in its own memory. */
export const MAX_OPEN_CALLS = 256;
/** The web's own limit for one call. */
export const MAX_RANDOM_BYTES = 65_536;

/** All that the sandbox process offers an isolate. Only the runtime holds it. */
export interface Outside {
  /** Returns once the packet is on its way, so that a flood waits in the isolate. */
  send(packet: Packet): void;
  /** Sends a call, and blocks until its answer comes. */
  ask(packet: Packet): Packet;
  /** Asks for one `wake`, in place of any asked for earlier. */
  wakeIn(milliseconds: number): void;
  randomBytes(count: number): Uint8Array;
}

/** All that the sandbox process calls in an isolate. */
export interface Inside {
  receive(text: string, bytes: Uint8Array | undefined): void;
  wake(): void;
}
