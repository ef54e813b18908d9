import { createConnection, type Socket } from "node:net";
import { within } from "../../../base/time-limits.ts";
import { type Address, CALL_PATIENCE_MS, type Caller, gatherWrites } from "./bus.ts";
import { ATSPI } from "./widget.ts";
import { decodeReply, encodeCall, messageLength } from "./wire.ts";

/** An app names the socket, so only one that AT-SPI's bridge would make is connected to. */
const OFFERED_SOCKET = /^unix:path=(\/[^,;%]*\/at-spi2-[\w-]+(?:\/socket)?)(?:,|$)/;
const GET = "org.freedesktop.DBus.Properties.Get";
/** What a look and a direct edit call. Those that rely on each other's order are all here. */
const CARRIED = new Set(
  [
    "Accessible.GetState",
    "Text.GetSelection",
    "Text.GetText",
    "Text.SetCaretOffset",
    "EditableText.DeleteText",
    "EditableText.InsertText",
  ].map((method) => `${ATSPI}.${method}`),
);

type State = "opening" | "open" | "closed";

/**
 * The socket that a GTK 3 app offers beside the bus, which takes a quarter off an expansion's time.
 * The D-Bus library can only talk to a bus. Until the line is open, and after, calls go there.
 */
export class DirectLine implements Caller {
  readonly #bus: Caller;
  readonly #root: Address;
  readonly #waiting = new Map<unknown, (body: unknown[]) => void>();
  #state: State = "opening";
  #socket: Socket | undefined;
  #unread: Buffer = Buffer.alloc(0);
  #serial = 0;

  /** `root` is the app itself. */
  constructor(bus: Caller, root: Address) {
    this.#bus = bus;
    this.#root = root;
    this.#open().catch(() => this.close());
  }

  get state(): State {
    return this.#state;
  }

  call(to: Address, method: string, signature = "", ...body: unknown[]): Promise<unknown[]> {
    return this.#reaches(to) && CARRIED.has(method)
      ? this.#send(to, method, signature, body)
      : this.#bus.call(to, method, signature, ...body);
  }

  async get(to: Address, owner: string, name: string): Promise<unknown> {
    if (!this.#reaches(to) || owner !== `${ATSPI}.Text`) return this.#bus.get(to, owner, name);
    return (await this.#send(to, GET, "ss", [owner, name]))[0];
  }

  close(): void {
    this.#state = "closed";
    this.#socket?.destroy();
    for (const answer of this.#waiting.values()) answer([]);
  }

  #reaches([program]: Address): boolean {
    return this.#state === "open" && program === this.#root[0];
  }

  async #open(): Promise<void> {
    const root = this.#root;
    const [offered] = await this.#bus.call(root, `${ATSPI}.Application.GetApplicationBusAddress`);
    const path = OFFERED_SOCKET.exec(String(offered))?.[1];
    if (path === undefined || this.#state === "closed") return this.close();

    const socket = (this.#socket = createConnection(path).unref());
    socket.on("error", () => undefined).on("close", () => this.close());
    socket.write(`\0AUTH EXTERNAL ${Buffer.from(String(process.getuid?.())).toString("hex")}\r\n`);
    const greeted = new Promise<Buffer>((resolve) => socket.once("data", resolve));
    if (!/^OK \w+\r\n$/.test(String(await within(CALL_PATIENCE_MS, greeted)))) return this.close();
    socket.on("data", (bytes: Buffer) => this.#receive(bytes));
    socket.write("BEGIN\r\n");

    // A sandboxed app's path may be another app's out here.
    const [program] = await this.#send(root, `${ATSPI}.Accessible.GetApplication`, "", []);
    if (program === root[0] && this.#state === "opening") this.#state = "open";
    else this.close();
  }

  /** As on the bus, a call that fails gives no values. */
  async #send(
    [, path]: Address,
    method: string,
    signature: string,
    body: readonly unknown[],
  ): Promise<unknown[]> {
    const serial = ++this.#serial;
    try {
      this.#write(encodeCall({ serial, path, method, signature, body }));
      const answered = new Promise<unknown[]>((resolve) => this.#waiting.set(serial, resolve));
      return (await within(CALL_PATIENCE_MS, answered)) ?? [];
    } catch {
      return [];
    } finally {
      this.#waiting.delete(serial);
    }
  }

  #write(message: Buffer): void {
    gatherWrites(this.#socket);
    this.#socket?.write(message);
  }

  #receive(bytes: Buffer): void {
    let unread = this.#unread.length > 0 ? Buffer.concat([this.#unread, bytes]) : bytes;
    try {
      for (let end = messageLength(unread); end <= unread.length; end = messageLength(unread)) {
        const reply = decodeReply(unread.subarray(0, end));
        if (reply) this.#waiting.get(reply.serial)?.(reply.body);
        unread = unread.subarray(end);
      }
      this.#unread = unread;
    } catch {
      this.close();
    }
  }
}
