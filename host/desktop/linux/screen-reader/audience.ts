import { type Address, addressesIn } from "../accessibility/bus.ts";
import { ATSPI } from "../accessibility/widget.ts";
import { Connection } from "../dbus/connection.ts";
import { StatusBar } from "./status-bar.ts";

const REGISTRY_NAME = `${ATSPI}.Registry`;
const REGISTRY: Address = [REGISTRY_NAME, "/org/a11y/atspi/registry"];

export type Speak = (text: string) => void;

/** The registry spells `object:state-changed` as `Object:StateChanged:`, which is all its kinds. */
function covers(registered: string, event: readonly string[]): boolean {
  return registered.split(":").every((part, index) => part === "" || part === event[index]);
}

/** Those on one accessibility bus who listen for what we may say. */
export class Audience {
  readonly #bus: Connection;
  readonly #statusBar: StatusBar;
  /** Kept until the registry tells of a change, so that a silent desktop is asked only once. */
  #events: Promise<string[]> | undefined;

  constructor(busAddress: string) {
    this.#bus = new Connection(busAddress);
    this.#statusBar = new StatusBar(this.#bus);
    const forget = (): void => (this.#events = undefined);
    this.#bus.stalled.on(forget);
    this.#bus.onOwnerChange(REGISTRY_NAME, forget);
    for (const member of ["EventListenerRegistered", "EventListenerDeregistered"]) {
      this.#bus.onSignal({ interface: REGISTRY_NAME, member }, forget);
    }
  }

  /** Gives the one way in which they are to be told, or nothing if nobody listens. */
  async voice(): Promise<Speak | undefined> {
    const events = await (this.#events ??= this.#askRegistry());
    const isHeard = (...event: string[]): boolean => events.some((each) => covers(each, event));
    if (!this.#bus.isOpen) return undefined;
    if (isHeard("Object", "Announcement")) return (text) => this.#statusBar.announce(text);
    if (isHeard("Object", "StateChanged", "Showing")) return (text) => this.#statusBar.notify(text);
    return undefined;
  }

  close(): void {
    this.#bus.close();
  }

  async #askRegistry(): Promise<string[]> {
    const reply = await this.#bus.call(REGISTRY, `${REGISTRY_NAME}.GetRegisteredEvents`);
    return addressesIn(reply?.[0]).map(([, event]) => event);
  }
}
