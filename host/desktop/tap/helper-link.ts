import { TabextError } from "@tabext/sdk";
import { Emitter } from "../../base/emitter.ts";
import type { Link } from "../reconnecting.ts";
import type { Message, Request } from "./protocol.ts";

/** The way to a helper: a process on macOS, and a thread on Windows. */
export interface Line {
  readonly messages: Emitter<Message>;
  /** Resolves with its last words, if any. */
  readonly ended: Promise<string>;
  send(request: Request): void;
  close(): Promise<void>;
}

type ArgumentsOf<Call> = Call extends (...args: infer Arguments) => unknown ? Arguments : never;
type ResultOf<Call> = Call extends (...args: never) => infer Result ? Result : never;

/** Makes a helper's calls. They are carried out in the order made. */
export interface Caller<Calls> {
  call<Name extends keyof Calls>(
    name: Name,
    ...args: ArgumentsOf<Calls[Name]>
  ): Promise<ResultOf<Calls[Name]>>;
  /** For a call that nobody waits for. */
  tell<Name extends keyof Calls>(name: Name, ...args: ArgumentsOf<Calls[Name]>): void;
}

/** The host's end of one helper. */
export class HelperLink<Calls, Report> implements Link, Caller<Calls> {
  readonly reports = new Emitter<Report>();
  readonly lost: Promise<string>;
  readonly #line: Line;
  readonly #waiting = new Map<number, (answer: { result?: unknown; error?: string }) => void>();
  #lastId = 0;
  #whyLost: string | undefined;

  constructor(role: string, line: Line) {
    this.#line = line;
    line.messages.on((message) => {
      if (message.type === "answer") this.#waiting.get(message.id)?.(message);
      else this.reports.emit(message.report as Report);
    });
    this.lost = line.ended.then((lastWords) => {
      const error = `Tabext's helper for ${role} has stopped. ${lastWords}`.trim();
      this.#whyLost = error;
      for (const answer of this.#waiting.values()) answer({ error });
      return error;
    });
  }

  call<Name extends keyof Calls>(
    name: Name,
    ...[argument]: ArgumentsOf<Calls[Name]>
  ): Promise<ResultOf<Calls[Name]>> {
    return new Promise((resolve, reject) => {
      if (this.#whyLost) throw new TabextError("unavailable", this.#whyLost);
      const id = ++this.#lastId;
      this.#waiting.set(id, ({ result, error }) => {
        this.#waiting.delete(id);
        if (error === undefined) resolve(result as ResultOf<Calls[Name]>);
        else reject(new TabextError("unavailable", error));
      });
      this.#line.send({ id, name: String(name), argument });
    });
  }

  /** A helper that fails this is of no use, and is closed. */
  async firstCall<Name extends keyof Calls>(
    name: Name,
    ...args: ArgumentsOf<Calls[Name]>
  ): Promise<ResultOf<Calls[Name]>> {
    try {
      return await this.call(name, ...args);
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  /** If the helper has died, `lost` says so. */
  tell<Name extends keyof Calls>(name: Name, ...args: ArgumentsOf<Calls[Name]>): void {
    this.call(name, ...args).catch(() => undefined);
  }

  close(): Promise<void> {
    return this.#line.close();
  }
}
