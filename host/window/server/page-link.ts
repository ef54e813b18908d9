import { type Awaitable, TabextError } from "@tabext/sdk";
import * as v from "valibot";
import type { WebSocket } from "ws";
import { Emitter } from "../../base/emitter.ts";
import { plainMessageOf } from "../../os/file-errors.ts";
import type { Calls, Events, HostMessage, ParamsOf, ResultOf } from "../protocol/link.ts";

export type Handlers = {
  [Name in keyof Calls]?: (params: ParamsOf<Name>) => Awaitable<ResultOf<Name>>;
};

const PageMessage = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ id: v.optional(v.number()), call: v.string(), params: v.optional(v.unknown()) }),
);

/** The host's end of one page's socket. Only a page that has the token gets one. */
export class PageLink {
  readonly closed = new Emitter();
  readonly #socket: WebSocket;
  readonly #handlers = new Map<string, (params: never) => unknown>();

  constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.on("message", (data) => void this.#receive(String(data)));
    socket.on("error", () => socket.terminate());
    socket.on("close", () => this.closed.emit());
  }

  serve(handlers: Handlers): void {
    for (const [name, handler] of Object.entries(handlers)) this.#handlers.set(name, handler);
  }

  /** Bytes go ahead of their event, in a message of their own. */
  send<Name extends keyof Events>(event: Name, data: Events[Name], bytes?: Uint8Array): void {
    if (bytes && this.#socket.readyState === this.#socket.OPEN) this.#socket.send(bytes);
    this.#post({ event, data });
  }

  #post(message: HostMessage): void {
    if (this.#socket.readyState === this.#socket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  async #receive(text: string): Promise<void> {
    const message = v.safeParse(PageMessage, text);
    if (!message.success) return this.#socket.close(1008, "That is not a call.");
    const { id, call, params } = message.output;
    try {
      const handler = this.#handlers.get(call);
      if (!handler) throw new TabextError("not-found", `There is no call named ${call}.`);
      const result = await handler(params as never);
      if (id !== undefined) this.#post({ id, result });
    } catch (error) {
      const code = error instanceof TabextError ? error.code : "failed";
      if (id !== undefined) this.#post({ id, error: { code, message: plainMessageOf(error) } });
    }
  }
}
