import { existsSync } from "node:fs";
import x11, { type Callback, type Client, type Display, type Extensions } from "x11";

const NONE = 0;
/** A new owner, and the end of the owner's window or program. */
const OWNER_CHANGES = 0b111;

function ask<Reply>(request: (callback: Callback<Reply>) => void): Promise<Reply> {
  return new Promise((resolve, reject) => {
    request((error, reply) => {
      if (error) reject(error);
      else resolve(reply);
      return true;
    });
  });
}

/**
 * Tells whether the display has an old system tray: at the start, and at each change. Such a tray
 * is X11's also under Wayland, so this has a connection of its own.
 */
export class XembedWatch {
  readonly #listener: (isThere: boolean) => void;
  #client: Client | undefined;
  #isStopped = false;

  constructor(displayName: string | undefined, listener: (isThere: boolean) => void) {
    this.#listener = listener;
    this.#watch(displayName).catch(() => this.#tell(false));
  }

  stop(): void {
    this.#isStopped = true;
    this.#client?.stream?.destroy();
  }

  #tell(isThere: boolean): void {
    if (!this.#isStopped) this.#listener(isThere);
  }

  async #watch(name: string | undefined): Promise<void> {
    if (!name) throw new Error("There is no display.");
    const { host, displayNum, screenNum } = x11.parseDisplay(name);
    // The library would go on to try a TCP port.
    if (!host && !existsSync(`/tmp/.X11-unix/X${displayNum}`)) throw new Error("It has ended.");
    const { client, screen } = await ask<Display>((done) => {
      this.#client = x11.createClient({ display: name, shm: false }, done);
      this.#client.on("error", () => undefined);
    });
    if (this.#isStopped) return this.stop();
    // The library shares these between connections, though each server numbers atoms its own way.
    client.atoms = Object.create(null);
    client.atom_names = {};
    client.stream.once("close", () => this.#tell(false));
    client.on("event", (event: { owner?: number }) => {
      if ("selectionTimestamp" in event) this.#tell(event.owner !== NONE);
    });

    const selection = `_NET_SYSTEM_TRAY_S${screenNum}`;
    const atom = await ask<number>((done) => client.InternAtom(false, selection, done));
    const fixes = await ask<Extensions["fixes"]>((done) => client.require("fixes", done));
    fixes.SelectSelectionInput(screen[Number(screenNum)]?.root ?? NONE, atom, OWNER_CHANGES);
    // Told inside the callback, so that it cannot overtake an event that came behind the reply.
    client.GetSelectionOwner(atom, (error, owner) => {
      this.#tell(!error && owner !== NONE);
      return true;
    });
  }
}
