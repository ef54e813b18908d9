import { createConnection, type Socket } from "node:net";
import { Emitter } from "../../base/emitter.ts";
import { within } from "../../base/time-limits.ts";
import { encodeFrame, FrameReader } from "./frames.ts";
import { ensureSecret, socketPath } from "./places.ts";
import { type Calls, type News, PROTOCOL_VERSION, type Reply } from "./protocol.ts";

const RETIRING_MS = 2000;

type Hello = Parameters<Calls["hello"]>[0];
type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;

/** The host's end of one connection to the agent. */
export class AgentLink {
  readonly news = new Emitter<News>();
  readonly closed: Promise<void>;
  readonly #socket: Socket;
  readonly #env: NodeJS.ProcessEnv;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #lastId = 0;

  /** Nothing if no agent listens. */
  static open(env: NodeJS.ProcessEnv): Promise<AgentLink | undefined> {
    const socket = createConnection(socketPath(env));
    return new Promise((resolve) => {
      socket.on("connect", () => resolve(new AgentLink(socket, env)));
      socket.on("error", () => resolve(undefined));
    });
  }

  /** Asks the agent that is there to go. GNOME's stays. */
  static async retire(env: NodeJS.ProcessEnv): Promise<void> {
    const link = await AgentLink.open(env);
    if (!link) return;
    link.hello("successor").catch(() => {});
    await within(RETIRING_MS, link.closed);
    link.close();
  }

  private constructor(socket: Socket, env: NodeJS.ProcessEnv) {
    this.#socket = socket;
    this.#env = env;
    const reader = new FrameReader();
    socket.on("data", (chunk: Buffer) => {
      for (const message of reader.take(chunk)) this.#hear(message as News | Reply);
    });
    this.closed = new Promise((resolve) => socket.on("close", () => resolve()));
    socket.on("close", () => {
      for (const id of this.#waiting.keys())
        this.#hear({ id, error: "The connection to the compositor was lost." });
    });
  }

  hello(role: Hello["role"]): Promise<Result<"hello">> {
    return this.call("hello", { version: PROTOCOL_VERSION, secret: ensureSecret(this.#env), role });
  }

  call<Name extends keyof Calls>(
    call: Name,
    ...[argument]: Parameters<Calls[Name]>
  ): Promise<Result<Name>> {
    return new Promise((resolve, reject) => {
      if (this.#socket.destroyed) throw new Error("The connection to the compositor was lost.");
      const id = ++this.#lastId;
      this.#waiting.set(id, ({ result, error }) =>
        error === undefined ? resolve(result as Result<Name>) : reject(new Error(error)),
      );
      this.#socket.write(encodeFrame({ id, call, argument }));
    });
  }

  /** The same for what nothing depends on. A lost connection is reported once, and elsewhere. */
  attempt<Name extends keyof Calls>(
    call: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Result<Name> | undefined> {
    return this.call(call, ...args).catch(() => undefined);
  }

  close(): void {
    this.#socket.destroy();
  }

  #hear(message: News | Reply): void {
    if (!("id" in message)) {
      if (message.type === "waiting") void this.attempt("ping");
      return this.news.emit(message);
    }
    this.#waiting.get(message.id)?.(message);
    this.#waiting.delete(message.id);
  }
}
