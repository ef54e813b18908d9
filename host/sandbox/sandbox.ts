import { messageOf, TabextError } from "@tabext/sdk";
import type { Isolate, IsolateOptions } from "./connection.ts";
import { LIMITS, type Limits } from "./limits.ts";
import { SandboxProcess } from "./sandbox-process.ts";

export type { Isolate, IsolateOptions };

/** Runs extensions' code: one child process, started on demand, with an isolate for each. */
export class Sandbox {
  readonly #limits: Limits;
  #process: SandboxProcess | undefined;
  #isClosed = false;

  constructor(limits: Partial<Limits> = {}) {
    this.#limits = { ...LIMITS, ...limits };
  }

  /** The child's process id, once it has started. */
  get pid(): number | undefined {
    return this.#process?.pid;
  }

  /** Starts the child early, so that it loads while the host does. */
  warmUp(): void {
    try {
      this.#ensureProcess();
    } catch {
      // `start` meets the same failure, and has somebody to tell.
    }
  }

  /**
   * Resolves when the extension's `activate` has finished, and rejects with the cause.
   * The code `cancelled` means that it was not the extension's fault.
   */
  async start(options: IsolateOptions): Promise<Isolate> {
    const connection = this.#ensureProcess().connect(options);
    await connection.activate();
    return connection;
  }

  /** Stops every isolate, and ends the child for good. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#process?.kill();
  }

  #ensureProcess(): SandboxProcess {
    if (this.#isClosed) throw new TabextError("unavailable", "Tabext is closing.");
    if (!this.#process?.isUsable) this.#process = new SandboxProcess(this.#limits);
    return this.#process;
  }
}

/** Runs an empty extension. Gives what is wrong and how to mend it, or `undefined`. */
export async function checkSandbox(): Promise<string | undefined> {
  const sandbox = new Sandbox();
  try {
    await sandbox.start({
      info: {
        identifier: "check",
        name: "A check",
        version: "",
        platform: "linux",
        resident: false,
      },
      script: { code: "exports.activate = () => {};" },
      onCall: async () => undefined,
      onLog: () => undefined,
      onStop: () => undefined,
    });
    return undefined;
  } catch (error) {
    return messageOf(error);
  } finally {
    await sandbox.close();
  }
}
