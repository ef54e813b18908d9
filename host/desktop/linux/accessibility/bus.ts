import { Message, type MessageBus, sessionBus, Variant } from "@jellybrick/dbus-next";
import type { EventEmitter } from "node:events";
import { Writable } from "node:stream";
import { within } from "../../../base/time-limits.ts";

/** Something on a bus: the program's name there, and a path in it. */
export type Address = readonly [program: string, path: string];

export const BUS_ITSELF: Address = ["org.freedesktop.DBus", "/org/freedesktop/DBus"];
export const CALL_PATIENCE_MS = 3000;

/** A way to reach the programs on a bus. */
export type Caller = Pick<Bus, "call" | "get">;

/** Calls that are made together leave in one write, and so wake the other end only once. */
export function gatherWrites(socket: Writable | undefined): void {
  if (!socket || socket.writableCorked > 0) return;
  socket.cork();
  process.nextTick(() => socket.uncork());
}

/** A D-Bus connection on which a failed call gives no values, since apps come and go. */
export class Bus {
  readonly #bus: MessageBus;
  #isBroken = false;

  constructor(busAddress: string) {
    this.#bus = sessionBus({ busAddress });
    const events: EventEmitter = this.#bus;
    events.on("error", () => (this.#isBroken = true));
  }

  /** `method` has its interface before it, as in `org.a11y.Bus.GetAddress`. */
  async call(
    [destination, path]: Address,
    method: string,
    signature = "",
    ...body: unknown[]
  ): Promise<unknown[]> {
    if (this.#isBroken) return [];
    const dot = method.lastIndexOf(".");
    const names = { interface: method.slice(0, dot), member: method.slice(dot + 1) };
    try {
      const message = new Message({ destination, path, ...names, signature, body });
      gatherWrites(this.#socket);
      return (await within(CALL_PATIENCE_MS, this.#bus.call(message)))?.body ?? [];
    } catch {
      return [];
    }
  }

  async get(address: Address, owner: string, name: string): Promise<unknown> {
    const [value] = await this.call(
      address,
      "org.freedesktop.DBus.Properties.Get",
      "ss",
      owner,
      name,
    );
    return value instanceof Variant ? value.value : undefined;
  }

  async setFlag(address: Address, owner: string, name: string, value: boolean): Promise<void> {
    const flag = new Variant("b", value);
    await this.call(address, "org.freedesktop.DBus.Properties.Set", "ssv", owner, name, flag);
  }

  async onSignal(
    match: { interface: string; member: string; arg0: string },
    listener: (from: Address, body: unknown[]) => void,
  ): Promise<void> {
    this.#bus.on("message", ({ member, sender, path, body }) => {
      const matches = member === match.member && body[0] === match.arg0;
      if (matches && sender && path) listener([sender, path], body);
    });
    const rule = Object.entries({ type: "signal", ...match }).map(
      ([key, value]) => `${key}='${value}'`,
    );
    await this.call(BUS_ITSELF, "org.freedesktop.DBus.AddMatch", "s", rule.join());
  }

  /** The library does not pass it on. */
  get #socket(): Writable | undefined {
    const socket: unknown = Reflect.get(Object(Reflect.get(this.#bus, "_connection")), "stream");
    return socket instanceof Writable ? socket : undefined;
  }

  close(): void {
    this.#isBroken = true;
    this.#bus.disconnect();
  }
}

export function isAddress(value: unknown): value is Address {
  return Array.isArray(value) && typeof value[0] === "string" && typeof value[1] === "string";
}

export function addressesIn(value: unknown): Address[] {
  return Array.isArray(value) ? value.filter(isAddress) : [];
}
