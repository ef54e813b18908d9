import { codeOf, decodeText, type FetchResponse, TabextError } from "@tabext/sdk";
import { Blob, toBytes } from "./blob.ts";
import type { Run } from "./run.ts";
import { session } from "./session.ts";

type Listener = (event: object) => unknown;

const STATES = { UNSENT: 0, OPENED: 1, HEADERS_RECEIVED: 2, LOADING: 3, DONE: 4 };
const DEFAULT_TIMEOUT_MS = 60_000;

function requireSafeTransport(url: string): void {
  const host = /^http:\/\/(?:[^/?#]*@)?([^/?#:]*)/i.exec(url)?.[1];
  if (host === undefined || /^[^.]*$|\.local$|^[\d.]+$/i.test(host)) return;
  throw new TabextError("denied", `A request to ${host} must use https.`);
}

function impliedContentType(body: unknown): string {
  if (body instanceof Blob) return body.type;
  if (typeof body === "string") return "text/plain;charset=UTF-8";
  const isForm = body instanceof URLSearchParams;
  return isForm ? "application/x-www-form-urlencoded;charset=UTF-8" : "";
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/** The web's XMLHttpRequest, asynchronous only, on `tabext.net`. */
export class XMLHttpRequest {
  readyState = STATES.UNSENT;
  responseType = "";
  timeout = 0;
  withCredentials = false;
  /** Libraries look for this one, to see which events there are. */
  onloadend: Listener | null = null;
  readonly upload = new EventTarget();

  readonly #listeners = new Map<string, Set<Listener>>();
  #request = { method: "GET", url: "", headers: new Map<string, string>() };
  #answer: { head: FetchResponse; bytes: Uint8Array; declaredText: string | undefined } | undefined;
  #controller: AbortController | undefined;
  #run: Run | undefined;

  get status(): number {
    return this.#answer?.head.status ?? 0;
  }

  get statusText(): string {
    return this.#answer?.head.statusText ?? "";
  }

  get responseURL(): string {
    return this.#answer?.head.url ?? "";
  }

  get responseText(): string {
    if (!this.#answer) return "";
    return this.#answer.declaredText ?? decodeText(this.#answer.bytes);
  }

  get response(): unknown {
    if (this.responseType === "" || this.responseType === "text") return this.responseText;
    if (!this.#answer) return null;
    if (this.responseType === "json") return parseJson(this.responseText);
    const { bytes, head } = this.#answer;
    if (this.responseType === "arraybuffer") return bytes.slice().buffer;
    return new Blob([bytes], { type: head.headers["content-type"] ?? "" });
  }

  open(method: unknown, url: unknown, isAsync = true, user?: string, password = ""): void {
    if (!isAsync) throw new TabextError("invalid", "XMLHttpRequest cannot be synchronous.");
    this.#request = { method: String(method).toUpperCase(), url: String(url), headers: new Map() };
    this.#answer = undefined;
    this.#advance(STATES.OPENED);
    if (user) this.setRequestHeader("authorization", `Basic ${btoa(`${user}:${password}`)}`);
  }

  setRequestHeader(name: unknown, value: unknown): void {
    const { headers } = this.#request;
    const key = String(name).toLowerCase();
    headers.set(key, [headers.get(key) ?? [], String(value)].flat().join(", "));
  }

  getResponseHeader(name: string): string | null {
    return this.#answer?.head.headers[name.toLowerCase()] ?? null;
  }

  getAllResponseHeaders(): string {
    const headers = Object.entries(this.#answer?.head.headers ?? {});
    return headers.map(([name, value]) => `${name}: ${value}\r\n`).join("");
  }

  /** The response's encoding is detected, so there is nothing to override. */
  overrideMimeType(): void {}

  addEventListener(type: string, listener: Listener): void {
    this.#listeners.set(type, (this.#listeners.get(type) ?? new Set()).add(listener));
  }

  removeEventListener(type: string, listener: Listener): void {
    this.#listeners.get(type)?.delete(listener);
  }

  send(body?: unknown): void {
    session.refuseWhilePopulating("XMLHttpRequest");
    requireSafeTransport(this.#request.url);
    const controller = new AbortController();
    this.#controller = controller;
    this.#run = session.run;
    const release = this.#run?.hold(() => controller.abort());
    this.#emit("loadstart");
    void this.#exchange(body, controller.signal).finally(release);
  }

  abort(): void {
    if (!this.#controller) return;
    this.#controller.abort();
    this.#finish("abort");
  }

  async #exchange(content: unknown, signal: AbortSignal): Promise<void> {
    const { method, url, headers } = this.#request;
    const hasBody = content !== undefined && content !== null && !/^(GET|HEAD)$/.test(method);
    const type = hasBody && !headers.has("content-type") && impliedContentType(content);
    if (type) headers.set("content-type", type);
    try {
      const head = await session.tabext.net.fetch(url, {
        method,
        headers: Object.fromEntries(headers),
        body: hasBody ? toBytes(content) : undefined,
        timeout: this.timeout || DEFAULT_TIMEOUT_MS,
        signal,
      });
      const isDeclared = /;\s*charset=(?!"?utf-?8)/i.test(head.headers["content-type"] ?? "");
      const declaredText = isDeclared ? await head.text() : undefined;
      this.#answer = { head, bytes: await head.bytes(), declaredText };
    } catch (error) {
      if (signal.aborted) return;
      // An `error` event has no cause, so libraries say only "Network Error".
      session.networkError = error;
      return this.#finish(codeOf(error) === "timeout" ? "timeout" : "error");
    }
    this.#advance(STATES.HEADERS_RECEIVED);
    this.#advance(STATES.LOADING);
    this.#emit("progress");
    this.#finish("load");
  }

  #finish(event: string): void {
    this.#controller = undefined;
    this.#advance(STATES.DONE);
    this.#emit(event);
    this.#emit("loadend");
  }

  #advance(state: number): void {
    this.readyState = state;
    this.#emit("readystatechange");
  }

  #emit(type: string): void {
    const size = this.#answer?.bytes.length ?? 0;
    const event = { type, target: this, currentTarget: this, loaded: size, total: size };
    const property: unknown = Reflect.get(this, `on${type}`);
    for (const listener of [property, ...(this.#listeners.get(type) ?? [])]) {
      if (typeof listener !== "function") continue;
      if (this.#run) this.#run.invoke(() => listener.call(this, event));
      else listener.call(this, event);
    }
  }
}

Object.assign(XMLHttpRequest, STATES);
Object.assign(XMLHttpRequest.prototype, STATES);
