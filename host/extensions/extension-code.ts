import { codeOf, type ExtensionInfo, messageOf, TabextError } from "@tabext/sdk";
import { Emitter } from "../base/emitter.ts";
import type { CompiledScript } from "../packages/package.ts";
import type { Isolate, IsolateOptions, Sandbox } from "../sandbox/sandbox.ts";

/** After so many faults in so short a time, its code stays stopped for that time. */
const MOST_FAULTS = 3;
const FAULT_MEMORY_MS = 10 * 60_000;

export interface CodeOptions extends Pick<IsolateOptions, "onCall" | "onLog"> {
  info: ExtensionInfo;
  sandbox: Sandbox;
  compile(): Promise<CompiledScript>;
  /** Told a sentence that names the extension and the cause. */
  onFault(message: string): void;
}

/** An extension's isolate: started when first needed, and again after it has stopped. */
export class ExtensionCode {
  readonly stopped = new Emitter();
  isClosed = false;
  readonly #options: CodeOptions;
  #running: Promise<Isolate> | undefined;
  #faults: { at: number; message: string }[] = [];

  constructor(options: CodeOptions) {
    this.#options = options;
  }

  /** Resolves to nothing unless it is running or starting. */
  async current(): Promise<Isolate | undefined> {
    return this.#running?.catch(() => undefined);
  }

  async start(): Promise<Isolate> {
    if (this.isClosed) {
      throw new TabextError("unavailable", `${this.#options.info.name} has been turned off.`);
    }
    this.#faults = this.#faults.filter(({ at }) => Date.now() - at < FAULT_MEMORY_MS);
    const lastStraw = this.#faults[MOST_FAULTS - 1];
    if (lastStraw) throw new TabextError("unavailable", lastStraw.message);
    this.#running ??= this.#launch();
    return this.#running;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    (await this.current())?.stop();
  }

  async #launch(): Promise<Isolate> {
    const { info, sandbox, compile, onCall, onLog } = this.#options;
    try {
      const script = await compile();
      const onStop = (reason?: string): void => this.#onStop(reason && `was stopped: it ${reason}`);
      return await sandbox.start({ info, script, onCall, onLog, onStop });
    } catch (error) {
      const fault = `could not start: ${messageOf(error).replace(/\.$/, "")}`;
      const isBystander = this.isClosed || codeOf(error) === "cancelled";
      this.#onStop(isBystander ? undefined : fault);
      const failure = new TabextError("unavailable", `${info.name} ${fault}.`);
      if (error instanceof Error && error.stack) failure.stack = error.stack;
      throw failure;
    }
  }

  #onStop(fault: string | undefined): void {
    this.#running = undefined;
    if (fault !== undefined && !this.isClosed) {
      const isLast = this.#faults.length + 1 >= MOST_FAULTS;
      const outlook = isLast ? " It stays off for ten minutes, or until you enable it again." : "";
      const message = `${this.#options.info.name} ${fault}.${outlook}`;
      this.#faults.push({ at: Date.now(), message });
      this.#options.onFault(message);
    }
    this.stopped.emit();
  }
}
