import { join } from "node:path";
import * as v from "valibot";
import { Emitter } from "../base/emitter.ts";
import { describeNoDesktop, uiCapabilities } from "../desktop/current.ts";
import type { Capability } from "../desktop/desktop.ts";
import { StoredFile } from "../storage/stored-file.ts";
import type { Status } from "./status.ts";

/** Whether the user has been through the first run, and what this machine still lacks. */
export class Onboarding {
  readonly changed = new Emitter();
  /** The packages for our own windows are there, perhaps only since now. */
  readonly windowsPossible = new Emitter();
  readonly #file: StoredFile<{ welcomed: boolean }>;
  readonly #status: Status;
  #welcomed = false;
  #lacksSomething = false;
  /** Resolves once `welcomed` is known. */
  readonly loaded: Promise<void>;

  constructor(home: string, status: Status) {
    const schema = v.object({ welcomed: v.boolean() });
    const empty = (): { welcomed: boolean } => ({ welcomed: false });
    this.#file = new StoredFile(join(home, "window.json"), { version: 1, schema, empty });
    this.#status = status;
    this.loaded = this.#file
      .read()
      .catch(empty)
      .then(({ welcomed }) => this.#setWelcomed(welcomed));
  }

  get welcomed(): boolean {
    return this.#welcomed;
  }

  get needsSetup(): boolean {
    const { desktop, outage } = this.#status;
    return (
      !this.#welcomed || (desktop !== undefined && (this.#lacksSomething || outage !== undefined))
    );
  }

  async finish(): Promise<void> {
    await this.#file.update((stored) => void (stored.welcomed = true));
    this.#setWelcomed(true);
  }

  /** Looks at the machine afresh. */
  async capabilities(): Promise<Capability[]> {
    const { desktop } = this.#status;
    if (!desktop) return [{ name: "Other apps", works: false, detail: describeNoDesktop() }];
    const [ofDesktop, ofWindows] = await Promise.all([desktop.capabilities(), uiCapabilities()]);
    const all = [...ofDesktop, ...ofWindows];
    if (ofWindows[0]?.works) this.windowsPossible.emit();
    const lacksSomething = all.some(({ works }) => !works);
    if (lacksSomething !== this.#lacksSomething) {
      this.#lacksSomething = lacksSomething;
      this.changed.emit();
    }
    return all;
  }

  #setWelcomed(welcomed: boolean): void {
    this.#welcomed = welcomed;
    this.changed.emit();
  }
}
