import { codeOf, messageOf, TabextError } from "@tabext/sdk";
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { WebSocketServer } from "ws";
import { Emitter } from "../../base/emitter.ts";
import { type Document, pageDocument, viewDocument } from "./documents.ts";
import { PageLink } from "./page-link.ts";

/** Room for the largest drop of files, in base64. */
const MAX_MESSAGE_BYTES = 96 * 1024 * 1024;

const HEADERS = {
  "Cache-Control": "no-store",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
  "X-DNS-Prefetch-Control": "off",
};

const REFUSAL = "Open the address that `tabext start` printed. It changes at each start.\n";

function newSecret(): string {
  return randomBytes(24).toString("hex");
}

/** Serves our pages on loopback, to those who have this run's token and come from no other site. */
export class UiServer {
  /** A page has connected. Its role is `window`, or the kind of panel that it draws. */
  readonly connected = new Emitter<{ role: string; link: PageLink }>();
  readonly #token = newSecret();
  readonly #http = createServer((request, response) => void this.#respond(request, response));
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  readonly #views = new Map<string, { script: string; style: string }>();
  #port = 0;

  get port(): number {
    return this.#port;
  }

  async listen(port: number): Promise<void> {
    this.#http.on("upgrade", (request, socket, head) => this.#upgrade(request, socket, head));
    try {
      await once(this.#http.listen(port, "127.0.0.1"), "listening");
    } catch (error) {
      const cause = codeOf(error) === "EADDRINUSE" ? "it is in use" : messageOf(error);
      throw new TabextError("unavailable", `Cannot listen on port ${port}: ${cause}.`);
    }
    this.#port = (this.#http.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    for (const socket of this.#sockets.clients) socket.terminate();
    this.#http.closeAllConnections();
    await new Promise((resolve) => this.#http.close(resolve));
  }

  url(path: "/" | "/overlay" = "/"): string {
    return `http://127.0.0.1:${this.#port}${path}?token=${this.#token}`;
  }

  /** A view can read its own address, so it gets one without the token, good for one load. */
  offerView(view: { script: string; style: string }): string {
    const path = `/view/${newSecret()}`;
    this.#views.set(path, view);
    return path;
  }

  /** Nothing for a request under another name (DNS rebinding) or from another site's page. */
  #addressOf({ headers, url = "" }: IncomingMessage): URL | undefined {
    const isOurs = ["127.0.0.1", "localhost"].some((n) => headers.host === `${n}:${this.#port}`);
    const origin = `http://${headers.host}`;
    if (!isOurs || (headers.origin ?? origin) !== origin || !url.startsWith("/")) return undefined;
    return URL.canParse(origin + url) ? new URL(origin + url) : undefined;
  }

  #hasToken(address: URL): boolean {
    const given = Buffer.from(address.searchParams.get("token") ?? "");
    const expected = Buffer.from(this.#token);
    return given.length === expected.length && timingSafeEqual(given, expected);
  }

  async #documentAt(address: URL | undefined): Promise<Document | 403 | 404> {
    if (!address) return 403;
    const view = this.#views.get(address.pathname);
    this.#views.delete(address.pathname);
    if (view) return viewDocument(view, address.host);
    if (!this.#hasToken(address)) return 403;
    if (address.pathname === "/") return pageDocument("window", address.host);
    return address.pathname === "/overlay" ? pageDocument("overlay", address.host) : 404;
  }

  async #respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const send = (
      status: number,
      type: string,
      body: string,
      policy = "default-src 'none'",
    ): void =>
      void response
        .writeHead(status, {
          ...HEADERS,
          "Content-Type": `${type}; charset=utf-8`,
          "Content-Security-Policy": policy,
        })
        .end(body);
    try {
      const found =
        request.method === "GET" ? await this.#documentAt(this.#addressOf(request)) : 403;
      if (typeof found === "number") send(found, "text/plain", REFUSAL);
      else send(200, "text/html", found.html, found.policy);
    } catch (error) {
      send(500, "text/plain", messageOf(error));
    }
  }

  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on("error", () => socket.destroy());
    const address = this.#addressOf(request);
    if (address?.pathname !== "/socket" || !this.#hasToken(address)) {
      socket.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n");
      return;
    }
    this.#sockets.handleUpgrade(request, socket, head, (webSocket) => {
      const role = address.searchParams.get("role") ?? "";
      this.connected.emit({ role, link: new PageLink(webSocket) });
    });
  }
}
