import { TabextError } from "@tabext/sdk";
import { EventEmitter, once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { withDeadline } from "../../base/time-limits.ts";
import { ACTION_LIMITS } from "../actions/target.ts";

/** Serves the page on loopback that a browser comes back to after a sign-in. */
export class SignInServer {
  readonly #path: string;
  readonly #server: Server;
  readonly #callbacks = new EventEmitter();
  readonly #timer = setTimeout(() => this.close(), ACTION_LIMITS.signInSeconds * 1000).unref();
  /** What the sign-in page was given as `state`. A page that does not know it cannot answer. */
  #state: string | null = null;

  constructor(identifier: string) {
    this.#path = `/callback/${encodeURIComponent(identifier)}/auth`;
    this.#server = createServer((request, response) => {
      const url = URL.parse(request.url ?? "", "http://localhost");
      const isOurs =
        url?.pathname === this.#path &&
        (this.#state === null || url.searchParams.get("state") === this.#state);
      response.writeHead(isOurs ? 200 : 404, { "content-type": "text/plain", connection: "close" });
      response.end(isOurs ? "Tabext has the answer. You can close this page." : "");
      if (isOurs) this.#callbacks.emit("answer", Object.fromEntries(url.searchParams));
    });
  }

  /** Gives the address to send the browser back to. */
  async listen(): Promise<string> {
    await once(this.#server.listen(0, "127.0.0.1").unref(), "listening");
    return `http://localhost:${(this.#server.address() as AddressInfo).port}${this.#path}`;
  }

  async authorize(
    url: string,
    open: () => Promise<void>,
    signal: AbortSignal,
  ): Promise<Record<string, string>> {
    const address = URL.parse(url);
    if (!address || !/^https?:$/.test(address.protocol)) {
      throw new TabextError("invalid", "A sign-in page must be a web address.");
    }
    this.#state = address.searchParams.get("state");
    return withDeadline(
      { who: "The sign-in page", seconds: ACTION_LIMITS.signInSeconds, signal },
      async (limited) => {
        const [[answer]] = await Promise.all([
          once(this.#callbacks, "answer", { signal: limited }),
          open(),
        ]);
        return answer;
      },
    ).finally(() => this.close());
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#server.close();
  }
}
