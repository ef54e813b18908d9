import type IsolatedVm from "isolated-vm";
import { type Inside, MAX_RANDOM_BYTES } from "../../../sdk/runtime/messages.ts";
import { type Packet, sizeOf } from "../../../sdk/runtime/wire.ts";
import type { Limits } from "../limits.ts";
import { type FromProcess, OUT_OF_MEMORY } from "../process-messages.ts";
import { isTooLarge, watchStretch } from "./watchdog.ts";

export interface CellContext {
  ivm: typeof IsolatedVm;
  runtime: string;
  limits: Limits;
  send(message: FromProcess): Promise<void>;
}

type Entries = Record<keyof Inside, IsolatedVm.Reference>;

/**
 * Builds the runtime's `Outside`. It runs before any extension code and keeps isolated-vm's
 * objects in its closure, since a `Reference` in a stranger's hands leads out of the isolate.
 * What it passes out is checked with nothing that the extension could replace.
 *
 * The text crosses inside a list. Alone, it would arrive as a string outside V8's heap, whose size
 * prompts no collection, and this process would grow by every message.
 */
const CONNECT = `
  const apply = $0.applySyncPromise.bind($0);
  const isView = ArrayBuffer.isView;
  const copied = { __proto__: null, arguments: { __proto__: null, copy: true } };
  const post = (type, { text, bytes }) =>
    apply(undefined, [type, [\`\${text}\`], isView(bytes) ? bytes : undefined], copied);
  return tabextRuntime.startRuntime({
    send: (packet) => post("packet", packet),
    ask: (packet) => post("question", packet),
    wakeIn: (milliseconds) => $1(+milliseconds),
    randomBytes: (count) => $2(+count),
  });`;

const MAX_DYING_MS = 2000;
const UNINTERRUPTIBLE = "could not be interrupted";

/** One isolate. It runs on a thread of its own, and this thread never waits for it. */
export class Cell {
  busyLimitMs: number;
  readonly #id: number;
  readonly #context: CellContext;
  readonly #isolate: IsolatedVm.Isolate;
  #entries: Entries | undefined;
  /** Work enters one piece at a time, so that the watchdog times each by itself. */
  #queue: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #isWakeQueued = false;
  #queuedSize = 0;
  #unblock: ((reply: unknown) => void) | undefined;
  #isStopped = false;

  constructor(id: number, context: CellContext) {
    this.busyLimitMs = context.limits.busyMs;
    this.#id = id;
    this.#context = context;
    this.#isolate = new context.ivm.Isolate({
      memoryLimit: context.limits.memoryMb,
      onCatastrophicError: (message) =>
        this.#stopProcess(/memory/i.test(message) ? OUT_OF_MEMORY : UNINTERRUPTIBLE),
    });
    this.#enqueue(() => this.#boot());
  }

  receive(packet: Packet): void {
    // What waits for an isolate is its memory too.
    this.#queuedSize += sizeOf(packet);
    if (this.#queuedSize > this.#context.limits.memoryMb * 1024 * 1024) this.#stop(OUT_OF_MEMORY);
    this.#enqueue(() => {
      this.#queuedSize -= sizeOf(packet);
      const { text, bytes } = ownCopyOf(packet);
      return this.#entries?.receive.apply(undefined, [text, bytes], { arguments: { copy: true } });
    });
  }

  unblock(packet: Packet): void {
    const reply = new this.#context.ivm.ExternalCopy(ownCopyOf(packet));
    this.#unblock?.(reply.copyInto({ release: true }));
    this.#unblock = undefined;
  }

  dispose(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    this.#unblock?.(undefined);
    if (!this.#isolate.isDisposed) this.#isolate.dispose();
    // Some of V8's built-in functions cannot be interrupted, and would run on unseen.
    const giveUp = (): void => this.#stopProcess(UNINTERRUPTIBLE);
    const endWatch = watchStretch(
      {
        runningMs: () => performance.now(),
        busyLimitMs: () => MAX_DYING_MS,
        onLoop: giveUp,
        onProcessMemory: giveUp,
      },
      this.#context.limits,
    );
    void this.#queue.then(endWatch);
  }

  async #boot(): Promise<void> {
    const { ivm, runtime } = this.#context;
    const realm = await this.#isolate.createContext();
    const outside = [
      new ivm.Reference(this.#post.bind(this)),
      new ivm.Callback((milliseconds: number) => this.#wakeIn(milliseconds)),
      new ivm.Callback((count: number) =>
        crypto.getRandomValues(new Uint8Array(Math.min(count, MAX_RANDOM_BYTES))),
      ),
    ];
    const inside = await realm.evalClosure(`"use strict";${runtime}${CONNECT}`, outside, {
      filename: "tabext:runtime",
      result: { reference: true },
    });
    this.#entries = {
      receive: await inside.get("receive", { reference: true }),
      wake: await inside.get("wake", { reference: true }),
    };
  }

  async #post(type: "packet" | "question", [text]: [string], bytes?: Uint8Array): Promise<unknown> {
    const packet = { text, bytes };
    if (isTooLarge(packet)) this.#stop("sent a message past the size limit");
    if (this.#isStopped) return undefined;
    const sent = this.#context.send({ type, id: this.#id, packet });
    if (type === "packet") return sent;
    return new Promise((resolve) => (this.#unblock = resolve));
  }

  #wakeIn(milliseconds: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => {
        if (this.#isWakeQueued) return;
        this.#isWakeQueued = true;
        this.#enqueue(() => {
          this.#isWakeQueued = false;
          return this.#entries?.wake.apply();
        });
      },
      Math.max(milliseconds, 0),
    );
  }

  #enqueue(work: () => Promise<unknown> | undefined): void {
    this.#queue = this.#queue.then(() => this.#run(work));
  }

  async #run(work: () => Promise<unknown> | undefined): Promise<void> {
    if (this.#isStopped) return;
    const { send, limits } = this.#context;
    const id = this.#id;
    if (this.#isolate.isDisposed) return this.#stop(OUT_OF_MEMORY);
    const endWatch = watchStretch(
      {
        runningMs: () => (this.#isolate.isDisposed ? 0 : Number(this.#isolate.cpuTime) / 1e6),
        busyLimitMs: () => this.busyLimitMs,
        onLoop: () => this.#stop(`ran for ${this.busyLimitMs / 1000} s without a pause`),
        onProcessMemory: () => this.#stopProcess(OUT_OF_MEMORY),
      },
      limits,
    );
    void send({ type: "running", id });
    try {
      await work();
    } catch (error) {
      // isolated-vm disposes of an isolate by itself only at the memory limit.
      if (this.#isolate.isDisposed) this.#stop(OUT_OF_MEMORY);
      else void send({ type: "rejection", id, text: describe(error) });
    } finally {
      endWatch();
      void send({ type: "resting", id });
    }
  }

  /** The host answers with `dispose`. */
  #stop(reason: string): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    void this.#context.send({ type: "stopped", id: this.#id, reason });
  }

  /** The host answers by killing this process. */
  #stopProcess(reason: string): void {
    void this.#context.send({ type: "wrecked", id: this.#id, reason });
  }
}

/** A view would bring along the whole buffer that it arrived in, with others' messages. */
function ownCopyOf({ text, bytes }: Packet): Packet {
  return { text, bytes: bytes && new Uint8Array(bytes) };
}

function describe(error: unknown): string {
  return String(error instanceof Error ? error.stack : error).slice(0, 8000);
}
