import { TabextError } from "@tabext/sdk";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import { within } from "../../base/time-limits.ts";
import { LIBRARY_TITLE } from "../../desktop/own-windows.ts";
import type { DesktopUi } from "../../desktop/ui.ts";

const OPENING_MS = 30_000;
const ANSWER_MS = 5000;

export type Field = "plain" | "rich" | "password";

export interface PageState {
  text: string;
  hasBold: boolean;
  /** The field that has the keyboard, if the window has it. */
  focused: string;
}

const PAGE = `<!doctype html><meta charset="utf-8"><title>${LIBRARY_TITLE}</title>
<body style="font: 16px system-ui; margin: 24px">
<h1>Tabext is testing itself</h1>
<p>Leave the keyboard and the mouse alone until this window closes.</p>
<p><textarea id="plain" rows="6" cols="60" spellcheck="false" autocorrect="off"></textarea></p>
<div id="rich" contenteditable style="border: 1px solid; min-height: 3em"></div>
<p><input id="password" type="password"></p>
<script>
  const socket = new WebSocket(location.href.replace("http", "ws"));
  socket.onclose = () => close();
  socket.onmessage = ({ data }) => {
    if (data) {
      const field = document.getElementById(data);
      field[field.isContentEditable ? "textContent" : "value"] = "";
      field.focus();
    }
    const field = document.activeElement;
    const bold = [...field.querySelectorAll("*")].some((part) => getComputedStyle(part).fontWeight > 500);
    const focused = document.hasFocus() ? field.id : "";
    socket.send(JSON.stringify({ text: field.value ?? field.textContent, hasBold: bold, focused }));
  };
</script>`;

/** A window of our own to type into, which says what has arrived there. */
export class ProbeWindow {
  /** A page with nothing on it, for a panel. */
  readonly blankUrl: string;
  readonly #server: Server;
  readonly #socket: WebSocket;

  static async open(ui: DesktopUi): Promise<ProbeWindow> {
    const path = `/self-test/${randomUUID()}`;
    const server = createServer((request, response) => {
      response.setHeader("Content-Type", "text/html");
      response.end(request.url === path ? PAGE : "");
    });
    const connected = once(new WebSocketServer({ server, path }), "connection");
    await once(server.listen(0, "127.0.0.1"), "listening");
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const failure = new Promise<string>((resolve) => {
      ui.pages.events.on((event) => event.type === "failed" && resolve(event.reason));
    });
    ui.start();
    ui.library.open(origin + path, { focus: true });
    const outcome = await within(OPENING_MS, Promise.race([connected, failure]));
    if (Array.isArray(outcome)) return new ProbeWindow(server, outcome[0], origin);
    server.close();
    throw new TabextError("unavailable", outcome ?? "The window did not open.");
  }

  private constructor(server: Server, socket: WebSocket, origin: string) {
    this.#server = server;
    this.#socket = socket.on("error", () => undefined);
    this.blankUrl = origin;
  }

  /** Empties a field, and puts the caret there. */
  enter(field: Field): Promise<PageState> {
    return this.#ask(field);
  }

  read(): Promise<PageState> {
    return this.#ask("");
  }

  close(): void {
    this.#socket.terminate();
    this.#server.close().closeAllConnections();
  }

  async #ask(message: string): Promise<PageState> {
    this.#socket.send(message);
    const [answer] = (await within(ANSWER_MS, once(this.#socket, "message"))) ?? [];
    if (answer === undefined) throw new TabextError("timeout", "The window does not answer.");
    return JSON.parse(String(answer));
  }
}
