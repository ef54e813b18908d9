import { EventEmitter } from "node:events";
import { existsSync } from "node:fs";
import x11, {
  type Callback,
  type Client,
  type Display,
  type Events,
  type Extensions,
  type Property,
  type Screen,
} from "x11";
import { within } from "../../base/time-limits.ts";

export const NONE = 0;
export const CURRENT_TIME = 0;
export const PRIMARY = 1;
const ANY_TYPE = 0;
const PROCESS_ID = 2;
const EVERY_OWNER_CHANGE = 0b111;
const FOCUS_AND_PROPERTY_CHANGES = 0x20_0000 | 0x40_0000;

/** Requests made in one turn of the event loop leave in one write, so a kill cannot split them. */
const ONE_WRITE_A_TURN = { maxSize: 1 << 16, maxDelay: Infinity, flushOnReply: false };

function connect(name: string): Promise<Display> {
  return new Promise((resolve, reject) => {
    const { host, displayNum } = x11.parseDisplay(name);
    // The library would go on to try a TCP port.
    if (!host && !existsSync(`/tmp/.X11-unix/X${displayNum}`)) throw new Error("it is not running");
    const options = { display: name, shm: false, bufferRequests: ONE_WRITE_A_TURN };
    const client = x11.createClient(options, (error, display) =>
      error ? reject(error) : resolve(display),
    );
    // Later errors are about windows that have closed meanwhile, which is routine.
    client.on("error", reject);
  });
}

export function numbersIn(data: Buffer = Buffer.alloc(0)): number[] {
  return Array.from({ length: data.length >> 2 }, (_, index) => data.readUInt32LE(index * 4));
}

/** One connection to the X server, with promises and typed events. */
export class Connection {
  readonly client: Client;
  readonly screenNumber: number;
  readonly screen: Screen | undefined;
  readonly root: number;
  readonly closed: Promise<void>;
  readonly #resourceBase: number;
  readonly #resourceMask: number;
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #unanswered = new Set<(nothing: undefined) => void>();

  static async open(name: string): Promise<Connection> {
    return new Connection(await connect(name), Number(x11.parseDisplay(name).screenNum));
  }

  private constructor(display: Display, screenNumber: number) {
    const { client, screen } = display;
    this.client = client;
    this.screenNumber = screenNumber;
    this.screen = screen[screenNumber];
    this.root = this.screen?.root ?? NONE;
    this.#resourceBase = display.resource_base;
    this.#resourceMask = display.resource_mask;
    // The library shares these between connections, though each server numbers atoms its own way.
    client.atoms = Object.create(null);
    client.atom_names = {};
    client.on("event", (event: { name?: string }) => {
      const name = "selectionTimestamp" in event ? "OwnerChange" : event.name;
      if (name) this.#events.emit(name, event);
    });
    this.closed = new Promise((resolve) => client.stream.once("close", () => resolve()));
    void this.closed.then(() => this.#unanswered.forEach((answer) => answer(undefined)));
  }

  /** Gives the function that unsubscribes. */
  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): () => void {
    this.#events.on(name, listener);
    return () => this.#events.off(name, listener);
  }

  /** Gives the next event that matches, or `undefined` if none comes in time. */
  async next<Name extends keyof Events>(
    name: Name,
    matches: (event: Events[Name]) => boolean,
    milliseconds: number,
  ): Promise<Events[Name] | undefined> {
    let unsubscribe = (): void => {};
    const heard = new Promise<Events[Name]>((resolve) => {
      unsubscribe = this.on(name, (event) => matches(event) && resolve(event));
    });
    return within(milliseconds, heard).finally(unsubscribe);
  }

  /** Gives a request's reply, or `undefined` if its window or the server has gone. */
  ask<Reply>(request: (callback: Callback<Reply>) => void): Promise<Reply | undefined> {
    if (this.client.stream.destroyed) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      this.#unanswered.add(resolve);
      request((error, reply) => {
        this.#unanswered.delete(resolve);
        resolve(error ? undefined : reply);
        return true;
      });
    });
  }

  /** Resolves once the server has done all that was asked, and its events have been heard. */
  async roundTrip(): Promise<void> {
    await this.ask((done) => this.client.GetInputFocus(done));
  }

  /** Sends a request that the library lacks. A reply's body starts at its ninth byte. */
  sendBytes(request: Buffer, reply?: Client["replies"][number]): void {
    request.writeUInt16LE(request.length / 4, 2);
    this.client.seq_num += 1;
    if (reply) this.client.replies[this.client.seq_num] = reply;
    this.client.pack_stream.put(request);
    this.client.pack_stream.submit(reply !== undefined);
  }

  async extension<Name extends keyof Extensions>(name: Name): Promise<Extensions[Name]> {
    const found = await this.ask<Extensions[Name]>((done) => this.client.require(name, done));
    if (!found) throw new Error(`it lacks the ${name.toUpperCase()} extension`);
    return found;
  }

  async atom(name: string): Promise<number> {
    const known = this.client.atoms[name];
    return (
      known ?? (await this.ask<number>((done) => this.client.InternAtom(false, name, done))) ?? NONE
    );
  }

  async atomName(atom: number): Promise<string | undefined> {
    const known = this.client.atom_names[atom];
    return known ?? this.ask<string>((done) => this.client.GetAtomName(atom, done));
  }

  async property(
    window: number,
    name: string,
    { remove = false, maxBytes = 1 << 16 } = {},
  ): Promise<Property | undefined> {
    const atom = await this.atom(name);
    const property = await this.ask<Property>((done) =>
      this.client.GetProperty(Number(remove), window, atom, ANY_TYPE, 0, maxBytes / 4, done),
    );
    return property?.type === NONE ? undefined : property;
  }

  /** A property that is a list of atoms or of numbers. */
  async numbers(window: number, name: string): Promise<number[]> {
    return numbersIn((await this.property(window, name))?.data);
  }

  /** A window has one mask for each listener, so every part of ours asks for the same events. */
  watch(window: number, moreEvents = 0): void {
    const eventMask = FOCUS_AND_PROPERTY_CHANGES | moreEvents;
    this.client.ChangeWindowAttributes(window, { eventMask });
  }

  async ownerOf(selection: string): Promise<number> {
    const atom = await this.atom(selection);
    return (await this.ask<number>((done) => this.client.GetSelectionOwner(atom, done))) ?? NONE;
  }

  /** Asks for an `OwnerChange` at a new owner, and at the end of the owner's window or program. */
  async watchOwner(selection: string): Promise<void> {
    const [fixes, atom] = await Promise.all([this.extension("fixes"), this.atom(selection)]);
    fixes.SelectSelectionInput(this.root, atom, EVERY_OWNER_CHANGE);
  }

  /** A window that is never shown, to own selections and receive them. */
  createWindow(): number {
    const window = this.client.AllocID();
    this.client.CreateWindow(window, this.root, 0, 0, 1, 1);
    this.watch(window);
    return window;
  }

  ofSameProgram(window: number, other: number): boolean {
    return (window & ~this.#resourceMask) === (other & ~this.#resourceMask);
  }

  /** Some apps keep a second connection for the clipboard. */
  async ofSameProcess(window: number, other: number): Promise<boolean> {
    if (this.ofSameProgram(window, other)) return true;
    const resources = await this.extension("res").catch(() => undefined);
    const specs = [window, other].map((client) => ({ client, mask: PROCESS_ID }));
    const ids = await (resources &&
      this.ask<{ value: number[] }[]>((done) => resources.QueryClientIds(specs, done)));
    return ids?.length === 2 && ids[0]?.value[0] === ids[1]?.value[0];
  }

  isOurs(window: number): boolean {
    return this.ofSameProgram(window, this.#resourceBase);
  }

  async close(): Promise<void> {
    this.client.pack_stream.flush();
    this.client.stream.destroy();
    await this.closed;
  }
}
