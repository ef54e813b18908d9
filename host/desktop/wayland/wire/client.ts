import { closeSync } from "node:fs";
import { resolve } from "node:path";
import { Emitter } from "../../../base/emitter.ts";
import { type Interface, type InterfaceName, INTERFACES } from "./interfaces.ts";
import { connectTo, onReadable, receive, send } from "./libc.ts";
import { type Argument, decodeArguments, encodeMessage, HEADER_BYTES } from "./messages.ts";

type Letters = { s: string; a: Uint8Array; o: { id: number } | undefined; n: { id: number } };
type Values<Signature> = Signature extends `${infer Letter}${infer Rest}`
  ? [Letter extends keyof Letters ? Letters[Letter] : number, ...Values<Rest>]
  : [];
type Part<Name extends InterfaceName, Side extends keyof Interface> =
  (typeof INTERFACES)[Name] extends Record<Side, infer Messages> ? Messages : Record<never, never>;

export type Listeners<Name extends InterfaceName> = {
  [Event in keyof Part<Name, "events">]?: (...values: Values<Part<Name, "events">[Event]>) => void;
};

/** One object of the compositor's. */
export interface Remote<Name extends InterfaceName> {
  readonly id: number;
  send<Request extends keyof Part<Name, "requests">>(
    request: Request,
    ...values: Values<Part<Name, "requests">[Request]>
  ): void;
}

export interface Global {
  number: number;
  name: string;
  version: number;
}

interface Entry {
  events: [name: string, signature: string][];
  listeners: Record<string, ((...values: Argument[]) => void) | undefined>;
}

/** A connection to a Wayland compositor. Requests go out together, at the end of the task. */
export class WireClient {
  readonly globals = new Map<number, Global>();
  readonly globalAdded = new Emitter<Global>();
  readonly globalRemoved = new Emitter<number>();
  /** With the compositor's complaint, if it had one. */
  readonly closed = new Emitter<string | undefined>();
  /** The last chance to add to the requests that the compositor will do in one go. */
  readonly flushing = new Emitter();
  readonly #socket: number;
  readonly #stopReading: () => void;
  readonly #objects = new Map<number, Entry>();
  readonly #freeIds: number[] = [];
  readonly #waiting = new Set<() => void>();
  readonly #display: Remote<"wl_display">;
  readonly #registry: Remote<"wl_registry">;
  readonly #descriptors: number[] = [];
  #lastId = 0;
  #unread: Buffer = Buffer.alloc(0);
  #unsent: Buffer[] = [];
  #isOpen = true;

  /** Resolves once the compositor has said what it offers. `WAYLAND_SOCKET` is one that is open. */
  static async open(env: NodeJS.ProcessEnv): Promise<WireClient> {
    const path = resolve(env["XDG_RUNTIME_DIR"] ?? "/", env["WAYLAND_DISPLAY"] ?? "wayland-0");
    const socket = env["WAYLAND_SOCKET"] ? Number(env["WAYLAND_SOCKET"]) : connectTo(path);
    if (socket === undefined) throw new Error(`No Wayland compositor answers at ${path}.`);
    const client = new WireClient(socket);
    await client.roundTrip();
    return client;
  }

  private constructor(socket: number) {
    this.#socket = socket;
    this.#stopReading = onReadable(socket, () => this.#read());
    this.#display = this.create("wl_display", {
      error: (object, code, message) => this.close(`Error ${code} on object ${object}: ${message}`),
      delete_id: (id) => void (this.#objects.delete(id) && this.#freeIds.push(id)),
    });
    this.#registry = this.create("wl_registry", {
      global: (number, name, version) => {
        this.globals.set(number, { number, name, version });
        this.globalAdded.emit({ number, name, version });
      },
      global_remove: (number) => {
        this.globals.delete(number);
        this.globalRemoved.emit(number);
      },
    });
    this.#display.send("get_registry", this.#registry);
  }

  find(name: string): Global | undefined {
    return [...this.globals.values()].find((global) => global.name === name);
  }

  /** An object for the very next request to bring into being, or one that an event has, with its `id`. */
  create<Name extends InterfaceName>(
    name: Name | Interface,
    listeners: Listeners<Name> = {},
    id = this.#freeIds.pop() ?? ++this.#lastId,
  ): Remote<Name> {
    const { requests = {}, events = {} }: Interface =
      typeof name === "string" ? INTERFACES[name] : name;
    const entry = { events: Object.entries(events), listeners } as Entry;
    this.#objects.set(id, entry);
    let isDestroyed = false;
    const names = Object.keys(requests);
    const send = (request: PropertyKey, ...values: Argument[]): void => {
      if (isDestroyed) return;
      // Events may still be on their way, and KWin cancels a source twice.
      isDestroyed = request === "destroy" || request === "release";
      if (isDestroyed) entry.listeners = {};
      const place = { object: id, opcode: names.indexOf(String(request)) };
      this.#send(encodeMessage(place, requests[String(request)] ?? "", values));
    };
    return { id, send } as Remote<Name>;
  }

  /** Nothing if the compositor lacks it. The version is the highest that is wanted. */
  bind<Name extends InterfaceName>(
    name: Name,
    { version = 1, global = this.find(name) } = {},
    listeners?: Listeners<Name>,
  ): Remote<Name> | undefined {
    if (!global) return undefined;
    const object = this.create(name, listeners);
    this.#registry.send(
      "bind",
      global.number,
      global.name,
      Math.min(version, global.version),
      object,
    );
    return object;
  }

  /** Calls back when the compositor has done all earlier requests, and before any later event. */
  afterSync(done: () => void): void {
    if (!this.#isOpen) return done();
    const once = (): void => void (this.#waiting.delete(once) && done());
    this.#waiting.add(once);
    this.#display.send("sync", this.create("wl_callback", { done: once }));
  }

  roundTrip(): Promise<void> {
    return new Promise((done) => this.afterSync(done));
  }

  close(complaint?: string): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#stopReading();
    for (const descriptor of [this.#socket, ...this.#descriptors.splice(0)]) closeSync(descriptor);
    for (const done of this.#waiting) done();
    this.closed.emit(complaint);
  }

  /** A descriptor goes at once, so that its owner may close it. */
  #send({ bytes, descriptors }: ReturnType<typeof encodeMessage>): void {
    if (this.#unsent.push(bytes) === 1) queueMicrotask(() => this.#flush([]));
    if (descriptors.length > 0) this.#flush(descriptors);
  }

  #flush(descriptors: readonly number[]): void {
    if (this.#unsent.length === 0) return;
    if (descriptors.length === 0) this.flushing.emit();
    const bytes = Buffer.concat(this.#unsent.splice(0));
    // After a failure, what is left to read says why.
    if (this.#isOpen) send(this.#socket, bytes, descriptors);
  }

  #read(): void {
    const received = this.#isOpen ? receive(this.#socket) : "closed";
    if (received === "closed") return this.close();
    this.#descriptors.push(...received.descriptors);
    let bytes = Buffer.concat([this.#unread, received.bytes]);
    while (this.#isOpen && bytes.length >= HEADER_BYTES) {
      const size = bytes.readUInt16LE(6);
      if (size < HEADER_BYTES) return this.close("It sent a garbled message.");
      if (bytes.length < size) break;
      this.#dispatch(bytes.subarray(0, size));
      bytes = bytes.subarray(size);
    }
    this.#unread = bytes;
    this.#flush([]);
  }

  #dispatch(message: Buffer): void {
    const entry = this.#objects.get(message.readUInt32LE(0));
    const [name, signature] = entry?.events[message.readUInt16LE(4)] ?? [];
    if (name === undefined || signature === undefined) return;
    const values = decodeArguments(signature, message.subarray(HEADER_BYTES), this.#descriptors);
    const listener = entry?.listeners[name];
    if (listener) listener(...values);
    else if (signature.includes("h")) closeSync(Number(values[signature.indexOf("h")]));
  }
}
