import { type ExtensionInfo, TabextError } from "@tabext/sdk";
import {
  ACTIVATE,
  type Failure,
  MAX_OPEN_CALLS,
  type Message,
  READ_MODULE,
  type Report,
} from "../../sdk/runtime/messages.ts";
import { failureOf, Peer } from "../../sdk/runtime/peer.ts";
import { type Packet, sizeOf } from "../../sdk/runtime/wire.ts";
import { Allowance } from "../base/allowance.ts";
import { readBundledModule } from "./bundled-modules.ts";
import { readGuestMessage } from "./guest-messages.ts";
import type { Limits } from "./limits.ts";
import { OpenCalls, type Reply } from "./open-calls.ts";
import { type FromProcess, OUT_OF_MEMORY, type ToProcess } from "./process-messages.ts";
import { createStackMapper } from "./stack.ts";

export interface IsolateOptions {
  info: ExtensionInfo;
  script: { code: string; sourceMap?: string | undefined };
  /** Serves the extension's calls. The signal aborts when it cancels one, or stops. */
  onCall(method: string, params: unknown, signal: AbortSignal): Promise<unknown>;
  /** The level is `debug`, `info`, `warn` or `error`. */
  onLog(level: string, text: string): void;
  /**
   * Called once, and only after a start that succeeded. The reason is a phrase such as "ran out
   * of memory". There is none after `stop`, nor when the process died through no fault of its own.
   */
  onStop(reason: string | undefined): void;
}

/** An extension's running code. */
export interface Isolate {
  /** Rejects with a `TabextError` whose stack names the author's files and lines. */
  call(method: string, params: unknown, signal?: AbortSignal): Promise<unknown>;
  /** For long work that the user asked for, such as an import: the watchdog waits longer. */
  callPatiently(method: string, params: unknown, signal?: AbortSignal): Promise<unknown>;
  stop(): void;
}

type Post = (message: ToProcess, onSent?: () => void) => void;

/** So many bytes weigh as much as one more message. */
const BYTES_PER_MESSAGE = 64 * 1024;
/** Cancelled calls may still be running when the runtime sends the next. */
const MAX_RUNNING_CALLS = MAX_OPEN_CALLS * 4;
/** What V8 throws for bytes that would pass the memory limit. The isolate lives on. */
const NO_ROOM_FOR_BYTES = "Array buffer allocation failed";

/** The host's end of one isolate. */
export class Connection implements Isolate {
  readonly #id: number;
  readonly #options: IsolateOptions;
  readonly #limits: Limits;
  readonly #post: Post;
  readonly #peer: Peer;
  readonly #allowance: Allowance;
  readonly #openCalls = new OpenCalls();
  readonly #mapStack: (text: string) => string;
  #state: "starting" | "active" | "stopped" = "starting";
  #patientCalls = 0;

  constructor(id: number, options: IsolateOptions, limits: Limits, post: Post) {
    this.#id = id;
    this.#options = options;
    this.#limits = limits;
    this.#post = post;
    this.#allowance = new Allowance(limits.messageBurst, limits.messagesPerSecond);
    this.#mapStack = createStackMapper(options.script.sourceMap);
    this.#peer = new Peer({
      send: (packet) => post({ type: "packet", id, packet }),
      handle: (method, params, signal) =>
        method === READ_MODULE ? readBundledModule(params) : options.onCall(method, params, signal),
      toFailure: failureOf,
      toError: (failure) => this.#toError(failure),
    });
  }

  async activate(): Promise<void> {
    const { activationMs } = this.#limits;
    const tooLate = `did not finish starting in ${activationMs / 1000} s`;
    const timer = setTimeout(() => this.end(tooLate), activationMs);
    try {
      this.#post({ type: "create", id: this.#id });
      await this.call(ACTIVATE, { info: this.#options.info, code: this.#options.script.code });
      // It may have been stopped in the same breath as it answered.
      this.#peer.throwIfClosed();
      this.#state = "active";
    } catch (error) {
      this.stop();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  call(method: string, params: unknown, signal?: AbortSignal): Promise<unknown> {
    return this.#peer.call(method, params, signal);
  }

  async callPatiently(method: string, params: unknown, signal?: AbortSignal): Promise<unknown> {
    this.#countPatientCalls(1);
    try {
      return await this.call(method, params, signal);
    } finally {
      this.#countPatientCalls(-1);
    }
  }

  stop(): void {
    this.end(undefined);
  }

  /** `cause` is what open calls fail with, where there is more to say than the reason. */
  end(reason: string | undefined, cause?: Failure): void {
    if (this.#state === "stopped") return;
    const wasActive = this.#state === "active";
    this.#state = "stopped";
    this.#post({ type: "dispose", id: this.#id });
    const message = `${this.#options.info.name} ${reason ? `${reason}, and ` : ""}was stopped.`;
    const blameless = wasActive ? "unavailable" : "cancelled";
    this.#peer.close(cause ?? { code: reason ? "limit" : blameless, message });
    if (wasActive) this.#options.onStop(reason);
  }

  receive(event: FromProcess): void {
    if (event.type === "stopped") this.end(event.reason);
    if (event.type === "rejection") this.#log("error", `Unhandled rejection: ${event.text}`);
    if (event.type === "packet" || event.type === "question") {
      const type = event.type === "question" ? "reply" : "packet";
      const reply: Reply = (packet, onSent) => this.#post({ type, id: this.#id, packet }, onSent);
      this.#receivePacket(event.packet, reply);
    }
  }

  #countPatientCalls(change: number): void {
    this.#patientCalls += change;
    const milliseconds = this.#patientCalls > 0 ? this.#limits.patientBusyMs : this.#limits.busyMs;
    this.#post({ type: "busyLimit", id: this.#id, milliseconds });
  }

  #receivePacket(packet: Packet, reply: Reply): void {
    const message = readGuestMessage(packet);
    if (!message || (message.type === "call" && this.#peer.isRunning(message.id))) {
      this.end("sent a malformed message");
    } else if (this.#isFlood(message, packet)) {
      this.end("flooded the host with calls");
    } else if (message.type === "log") {
      this.#log(message.level, message.text);
    } else if (message.type === "uncaught") {
      this.#log("error", message.failure.stack ?? message.failure.message);
      this.end(`threw an error (${message.failure.message})`, message.failure);
    } else if (message.type === "call") {
      const answer = this.#openCalls.admit(message.id, sizeOf(packet), reply);
      if (answer) this.#peer.receive(message, answer);
    } else {
      this.#peer.receive(message);
    }
  }

  #isFlood(message: Message | Report, packet: Packet): boolean {
    if (message.type === "answer" && this.#peer.isWaitingFor(message.id)) return false;
    const weight = 1 + sizeOf(packet) / BYTES_PER_MESSAGE;
    return !this.#allowance.take(weight) || this.#peer.runningCount > MAX_RUNNING_CALLS;
  }

  #log(level: string, text: string): void {
    this.#options.onLog(level, this.#mapStack(text));
  }

  #toError({ code, message, stack }: Failure): Error {
    // A start that was cancelled is tried again, so an extension must not claim that itself.
    const isOwnExcuse = code === "cancelled" && this.#state === "starting";
    const isFull = message === NO_ROOM_FOR_BYTES;
    const cause = isFull ? `${this.#options.info.name} ${OUT_OF_MEMORY}.` : message;
    const error = new TabextError(isOwnExcuse ? "failed" : code, cause);
    error.stack = stack ? this.#mapStack(stack) : message;
    return error;
  }
}
