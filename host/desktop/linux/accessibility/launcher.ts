import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Address, Bus } from "./bus.ts";

const LAUNCHER: Address = ["org.a11y.Bus", "/org/a11y/bus"];
const STATUS = "org.a11y.Status";

function sessionBusAddress(env: NodeJS.ProcessEnv): string {
  const named = env["DBUS_SESSION_BUS_ADDRESS"];
  if (named) return named;
  const usualPath = join(env["XDG_RUNTIME_DIR"] ?? "/nonexistent", "bus");
  if (existsSync(usualPath)) return `unix:path=${usualPath}`;
  throw new Error("There is no session bus. Start the desktop under dbus-run-session.");
}

/** The service that starts the accessibility bus, and holds the desktop's switch for it. */
export class Launcher {
  readonly busAddress: string;
  readonly #session: Bus;
  #hasSwitchedOn = false;

  /** Rejects with what is missing and how to mend it. */
  static async open(env: NodeJS.ProcessEnv): Promise<Launcher> {
    if (env["NO_AT_BRIDGE"] === "1") throw new Error("NO_AT_BRIDGE=1 turns accessibility off.");
    const session = new Bus(sessionBusAddress(env));
    const [address] = await session.call(LAUNCHER, "org.a11y.Bus.GetAddress");
    if (typeof address === "string") return new Launcher(session, address);
    session.close();
    throw new Error("The accessibility bus did not answer. Run: sudo apt-get install at-spi2-core");
  }

  private constructor(session: Bus, busAddress: string) {
    this.#session = session;
    this.busAddress = busAddress;
  }

  /** Chromium, Firefox and Qt show nothing unless it is on. */
  async switchOn(): Promise<void> {
    this.#hasSwitchedOn = (await this.#session.get(LAUNCHER, STATUS, "IsEnabled")) === false;
    if (this.#hasSwitchedOn) await this.#session.setFlag(LAUNCHER, STATUS, "IsEnabled", true);
  }

  /** Puts the switch back, unless a screen reader has come to need it. */
  async close(): Promise<void> {
    if (
      this.#hasSwitchedOn &&
      !(await this.#session.get(LAUNCHER, STATUS, "ScreenReaderEnabled"))
    ) {
      await this.#session.setFlag(LAUNCHER, STATUS, "IsEnabled", false);
    }
    this.#session.close();
  }
}
