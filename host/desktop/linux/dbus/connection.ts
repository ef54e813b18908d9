import {
  Message,
  type MessageBus,
  MessageFlag,
  MessageType,
  sessionBus,
} from "@jellybrick/dbus-next";
import { EventEmitter } from "node:events";
import { existsSync } from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import { Emitter } from "../../../base/emitter.ts";
import { within } from "../../../base/time-limits.ts";
import { type Address, BUS_ITSELF } from "../accessibility/bus.ts";

const CALL_PATIENCE_MS = 3000;
const [BUS_NAME] = BUS_ITSELF;

/** A signature, and a value for each of its types. */
export type Values = readonly [signature: string, ...body: unknown[]];

export interface SignalMatch {
  interface: string;
  member: string;
  sender?: string;
  arg0?: string;
  arg0path?: string;
}

function splitName(name: string): { interface: string; member: string } {
  const dot = name.lastIndexOf(".");
  return { interface: name.slice(0, dot), member: name.slice(dot + 1) };
}

/**
 * A D-Bus connection for what is nice to have. Nothing on it throws, it starts no service, and it
 * tells when it has ended. Methods and signals have their interface before their name.
 */
export class Connection {
  readonly closed = new Emitter();
  /** A call got no answer in time, so its failure may not last. */
  readonly stalled = new Emitter();
  readonly #bus: MessageBus;
  readonly #giveUps = new Set<(nothing: undefined) => void>();
  #isOpen = true;

  /** Gives nothing where the desktop has no session bus. */
  static toSession(env: NodeJS.ProcessEnv): Connection | undefined {
    const named = env["DBUS_SESSION_BUS_ADDRESS"];
    if (named) return new Connection(named);
    const usualPath = join(env["XDG_RUNTIME_DIR"] ?? "/nonexistent", "bus");
    return existsSync(usualPath) ? new Connection(`unix:path=${usualPath}`) : undefined;
  }

  constructor(busAddress: string) {
    this.#bus = sessionBus({ busAddress });
    const events: EventEmitter = this.#bus;
    events.on("error", () => this.close());
    this.#wire?.on("end", () => this.close());
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  /** Our own name on the bus, which is known once any call has been answered. */
  get name(): string {
    return this.#bus.name ?? "";
  }

  /** The library passes on neither the end of its socket, nor a way to drop one that hangs. */
  get #wire(): EventEmitter | undefined {
    const wire: unknown = Reflect.get(this.#bus, "_connection");
    return wire instanceof EventEmitter ? wire : undefined;
  }

  /** Gives nothing if the call fails, or is not answered in time. */
  async call(
    [destination, path]: Address,
    method: string,
    [signature, ...body]: Values = [""],
  ): Promise<unknown[] | undefined> {
    if (!this.#isOpen) return undefined;
    const flags = MessageFlag.NO_AUTO_START;
    let giveUp!: (nothing: undefined) => void;
    const givenUp = new Promise<undefined>((resolve) => (giveUp = resolve));
    this.#giveUps.add(giveUp);
    try {
      const call = new Message({ destination, path, ...splitName(method), signature, body, flags });
      const reply = await within(CALL_PATIENCE_MS, Promise.race([this.#bus.call(call), givenUp]));
      if (!reply && this.#isOpen) this.stalled.emit();
      return reply?.body;
    } catch {
      return undefined;
    } finally {
      this.#giveUps.delete(giveUp);
    }
  }

  emit(path: string, signal: string, [signature, ...body]: Values = [""]): void {
    const names = splitName(signal);
    this.send(Message.newSignal(path, names.interface, names.member, signature, body));
  }

  send(message: Message): void {
    try {
      if (this.#isOpen) this.#bus.send(message);
    } catch {
      // The socket has ended, which is about to be reported.
    }
  }

  /** The handler says whether the call was for it. */
  onCall(handler: (call: Message) => boolean): void {
    this.#bus.addMethodHandler(handler);
  }

  /** The match is in force for the answer to any later call. */
  onSignal(match: SignalMatch, listener: (body: unknown[]) => void): void {
    this.#bus.on("message", (message) => {
      const isSignal = this.#isOpen && message.type === MessageType.SIGNAL;
      const isNamed = message.interface === match.interface && message.member === match.member;
      const isAbout = match.arg0 === undefined || message.body[0] === match.arg0;
      if (isSignal && isNamed && isAbout) listener(message.body);
    });
    const terms = Object.entries({ type: "signal", ...match });
    const rule = terms.map(([key, value]) => `${key}='${value}'`).join();
    void this.call(BUS_ITSELF, `${BUS_NAME}.AddMatch`, ["s", rule]);
  }

  async hasOwner(name: string): Promise<boolean> {
    const answer = await this.call(BUS_ITSELF, `${BUS_NAME}.NameHasOwner`, ["s", name]);
    return answer?.[0] === true;
  }

  /** Tells when a service comes, goes or is replaced. */
  onOwnerChange(name: string, listener: () => void): void {
    const match = { sender: BUS_NAME, interface: BUS_NAME, member: "NameOwnerChanged", arg0: name };
    this.onSignal(match, listener);
  }

  close(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    for (const giveUp of this.#giveUps) giveUp(undefined);
    // The library makes its socket only a moment after the connection.
    setImmediate(() => {
      const socket: unknown = Reflect.get(this.#wire ?? {}, "stream");
      if (socket instanceof Socket) socket.destroy();
      else this.#bus.disconnect();
    });
    this.closed.emit();
  }
}
