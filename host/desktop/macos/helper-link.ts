import { TabextError } from "@tabext/sdk";
import { spawn } from "node:child_process";
import type { EventEmitter } from "node:events";
import type { Readable, Writable } from "node:stream";
import { Emitter } from "../../base/emitter.ts";
import { within } from "../../base/time-limits.ts";
import { buildPath } from "../../os/paths.ts";
import type { Link } from "../reconnecting.ts";
import { lineReader, type Message, type Roles } from "./protocol.ts";

const FAREWELL_MS = 2000;

interface HelperProcess extends EventEmitter {
  stdin: Writable;
  stdout: Readable;
  stderr: Readable;
  kill(signal: "SIGKILL"): unknown;
}

export type Launch = (role: keyof Roles) => HelperProcess;

/** Detached, so that Ctrl+C reaches only the host. A helper tidies up once its stdin closes. */
export const launchHelper: Launch = (role) =>
  spawn(process.execPath, [buildPath("desktop", "macos-helper.js"), role], { detached: true });

type Calls<Role extends keyof Roles> = Roles[Role]["calls"];
type ArgumentsOf<Call> = Call extends (...args: infer Arguments) => unknown ? Arguments : never;
type ResultOf<Call> = Call extends (...args: never) => infer Result ? Result : never;

/** The host's end of one helper process. Calls are carried out in the order made. */
export class HelperLink<Role extends keyof Roles> implements Link {
  readonly reports = new Emitter<Roles[Role]["report"]>();
  readonly lost: Promise<string>;
  readonly #child: HelperProcess;
  readonly #waiting = new Map<number, (answer: { result?: unknown; error?: string }) => void>();
  #lastId = 0;
  #whyLost: string | undefined;

  constructor(role: Role, launch: Launch) {
    const child = launch(role);
    this.#child = child;
    let complaint = "";
    child.stdin.on("error", () => undefined);
    child.stderr.on("data", (data) => (complaint = String(data).trim()));
    const read = lineReader((line) => this.#receive(JSON.parse(line)));
    child.stdout.on("data", read);
    this.lost = new Promise((resolve) => {
      const onEnd = (detail: string): void => {
        const error = `Tabext's helper for ${role} has stopped. ${detail}`.trim();
        this.#whyLost = error;
        for (const answer of this.#waiting.values()) answer({ error });
        resolve(error);
      };
      child.on("error", ({ message }: Error) => onEnd(message));
      child.on("close", () => onEnd(complaint));
    });
  }

  call<Name extends keyof Calls<Role>>(
    name: Name,
    ...[argument]: ArgumentsOf<Calls<Role>[Name]>
  ): Promise<ResultOf<Calls<Role>[Name]>> {
    return new Promise((resolve, reject) => {
      if (this.#whyLost) throw new TabextError("unavailable", this.#whyLost);
      const id = ++this.#lastId;
      this.#waiting.set(id, ({ result, error }) => {
        this.#waiting.delete(id);
        if (error === undefined) resolve(result as ResultOf<Calls<Role>[Name]>);
        else reject(new TabextError("unavailable", error));
      });
      this.#child.stdin.write(`${JSON.stringify({ id, name, argument })}\n`);
    });
  }

  /** A helper that fails this is of no use, and is closed. */
  async firstCall<Name extends keyof Calls<Role>>(
    name: Name,
    ...args: ArgumentsOf<Calls<Role>[Name]>
  ): Promise<ResultOf<Calls<Role>[Name]>> {
    try {
      return await this.call(name, ...args);
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  /** For a call that nobody waits for. If the helper has died, `lost` says so. */
  tell<Name extends keyof Calls<Role>>(name: Name, ...args: ArgumentsOf<Calls<Role>[Name]>): void {
    this.call(name, ...args).catch(() => undefined);
  }

  async close(): Promise<void> {
    this.#child.stdin.end();
    if ((await within(FAREWELL_MS, this.lost)) === undefined) this.#child.kill("SIGKILL");
  }

  #receive(message: Message): void {
    if (message.type === "answer") this.#waiting.get(message.id)?.(message);
    else this.reports.emit(message.report as Roles[Role]["report"]);
  }
}
