import { messageOf } from "@tabext/sdk";
import { type FSWatcher, mkdirSync, watch } from "node:fs";
import { dirname } from "node:path";
import { Emitter } from "../../base/emitter.ts";
import type { Rectangle } from "../../engine/input.ts";
import { type Capability, DEAF } from "../desktop.ts";
import { LinuxDesktop } from "../linux/linux-desktop.ts";
import type { SessionListener } from "../linux/session.ts";
import { describeAbilities, KEYS, SET_UP, whyNoKeys } from "./abilities.ts";
import { Refused } from "./connect.ts";
import { socketPath } from "./places.ts";
import { LOCKED, openSession, type WaylandSession } from "./session.ts";
import { NeedsSetup } from "./setup/gnome.ts";

/** The apps that the agent reaches. */
export class WaylandDesktop extends LinuxDesktop<WaylandSession> {
  /** The session is another, or none. */
  readonly linked = new Emitter();
  /** Why keys are not being served, as the listener was last told. */
  #outage: string | undefined;
  #sockets: FSWatcher | undefined;

  constructor(env: NodeJS.ProcessEnv = process.env) {
    super(env);
  }

  get current(): WaylandSession | undefined {
    return this.link.current;
  }

  anchor(): Promise<Rectangle> {
    return this.session().anchor();
  }

  protected openSession(listener: SessionListener): Promise<WaylandSession> {
    return openSession(this.env, this.isDeaf ? "guest" : "host", listener, this.field);
  }

  protected async describeKeys(): Promise<Capability[]> {
    const describe = (session: WaylandSession): Capability[] =>
      describeAbilities(session.abilities, session.placesAtCaret);
    if (this.link.current) return describe(this.link.current);
    try {
      const session = await this.#visit();
      return await session.close().then(() => describe(session));
    } catch (error) {
      return [
        {
          name: KEYS,
          works: false,
          detail: messageOf(error),
          ...(error instanceof NeedsSetup && { remedy: SET_UP }),
        },
      ];
    }
  }

  /** An agent may come later: after `tabext setup`, at login, or when the screen is unlocked. */
  protected override async begin(): Promise<void> {
    if (this.isDeaf) await super.begin();
    else {
      const folder = dirname(socketPath(this.env));
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      this.#sockets = watch(folder, () => this.link.hurry()).on("error", () => {});
      await this.link.startOrRetry();
    }
    if (this.link.current) this.tellOutage(undefined);
  }

  protected override async leave(): Promise<void> {
    this.#sockets?.close();
  }

  protected override tellOutage(reason: string | undefined): void {
    const abilities = this.link.current?.abilities;
    const outage =
      reason === LOCKED ? this.#outage : (reason ?? (abilities && whyNoKeys(abilities)));
    const isNews = outage !== this.#outage;
    this.#outage = outage;
    this.linked.emit();
    if (isNews) super.tellOutage(outage);
  }

  /** Only one that asks for the keys learns whether they can be had. */
  async #visit(): Promise<WaylandSession> {
    try {
      return await openSession(this.env, "host", DEAF, this.field);
    } catch (error) {
      if (!(error instanceof Refused && error.refusal === "other-host")) throw error;
      return openSession(this.env, "guest", DEAF, this.field);
    }
  }
}
