import type { Stroke } from "../../linux/keys/keymap.ts";
import type { SurfaceKind } from "../../ui.ts";
import { encodeFrame, FrameReader } from "../frames.ts";
import {
  type Calls,
  type News,
  PROTOCOL_VERSION,
  type Refusal,
  type Reply,
  type Request,
  type State,
  type Watch,
} from "../protocol.ts";
import type { Compositor, KeyOutput, Listener, RawKey, Served } from "./compositor.ts";
import { Fingers } from "./fingers.ts";
import { Valve } from "./valve.ts";

const LONGEST_HELLO = 1024;
const NO_KEYS: Watch = { strokes: [], leadIns: [], takesAll: false, modifierKeys: [] };
const STATES: readonly News["type"][] = [
  "keymap",
  "window",
  "field",
  "screens",
  "clipboard",
  "primary",
];
const FOR_GUESTS_TOO: readonly News["type"][] = [...STATES, "requested"];

/** One connection to the agent's socket. */
export interface Line {
  send(bytes: Uint8Array): void;
  close(): void;
}

export interface AgentParts {
  /** What the user's key file holds just now. */
  readSecret(): string | undefined;
  /** Another agent is about to take its place. */
  retire?(): void;
  onAlone?(): void;
}

type Handlers = Partial<Served<keyof Calls>>;

/** Serves one compositor to Tabext: keys to one host, and the clipboard to its commands too. */
export class Agent implements Listener {
  readonly #parts: AgentParts;
  readonly #fingers: Fingers;
  readonly #valve: Valve;
  readonly #lines = new Set<Line>();
  readonly #states = new Map<News["type"], News>();
  readonly #shown = new Map<SurfaceKind, Line>();
  #compositor: Compositor | undefined;
  #host: Line | undefined;
  #isInDoubt = false;

  constructor(parts: AgentParts) {
    this.#parts = parts;
    const output: KeyOutput = {
      send: (stroke, isDown) => this.#compositor?.output.send(stroke, isDown),
      settled: async () => this.#compositor?.output.settled(),
    };
    this.#fingers = new Fingers(output);
    this.#valve = new Valve(this.#fingers, (news) => this.onNews(news));
  }

  /** No Tabext needs it, and no clipboard would go with it. */
  get isIdle(): boolean {
    return this.#lines.size === 0 && !this.#state("clipboard")?.isOurs;
  }

  /** Comes before any line. */
  serve(compositor: Compositor): void {
    this.#compositor = compositor;
  }

  onKey(key: RawKey): void {
    this.#valve.hear(key);
  }

  onKeysLost(): void {
    this.#fingers.liftAll();
    this.onNews({ type: "released" });
  }

  onDoubt(isInDoubt: boolean): void {
    this.#isInDoubt = isInDoubt;
    this.#settlePrivacy();
  }

  isHolding(): boolean {
    return this.#valve.isHolding;
  }

  isDownInApp(keycode: number): boolean {
    return this.#fingers.isDown(keycode);
  }

  onNews(news: News): void {
    if (news.type === "lapsed") this.#takeDown(this.#host);
    if (STATES.includes(news.type)) {
      // A second copy is news, though it has the same formats.
      const isSame = JSON.stringify(news) === JSON.stringify(this.#states.get(news.type));
      if (isSame && !("formats" in news)) return;
      this.#states.set(news.type, news);
      this.#settlePrivacy();
    }
    const frame = encodeFrame(news);
    if (FOR_GUESTS_TOO.includes(news.type)) for (const line of this.#lines) line.send(frame);
    else if (!this.#valve.hasLapsed || news.type === "lapsed") this.#host?.send(frame);
    if (news.type === "clipboard" && this.isIdle) this.#parts.onAlone?.();
  }

  /** Gives what to call with the line's bytes, and with nothing at its end. */
  accept(line: Line): (bytes: Uint8Array | undefined) => void {
    const reader = new FrameReader(LONGEST_HELLO);
    let handlers: Handlers = {
      hello: async (hello) => {
        handlers = {};
        const outcome = this.#greet(line, hello);
        if (typeof outcome === "string") return outcome;
        await outcome.welcome?.(line === this.#host);
        handlers = {
          ...this.#guestCalls(line, outcome),
          ...(line === this.#host && this.#hostCalls(outcome)),
        };
        reader.limit = Infinity;
        return outcome.abilities;
      },
    };
    return (bytes) => {
      if (!bytes) return this.#part(line);
      if (line === this.#host) this.#valve.noteHostAlive();
      try {
        for (const request of reader.take(bytes))
          void this.#run(line, handlers, request as Request);
      } catch {
        line.close();
      }
    };
  }

  /** Lets every key go, for good. */
  stop(): void {
    for (const line of this.#lines) {
      this.#part(line);
      line.close();
    }
  }

  #settlePrivacy(): void {
    const isSecret = this.#state("field")?.field?.isSecret === true;
    this.#valve.isPrivate = this.#isInDoubt || isSecret || !this.#state("window")?.window;
  }

  #state<Type extends State["type"]>(type: Type): (State & { type: Type }) | undefined {
    return this.#states.get(type) as (State & { type: Type }) | undefined;
  }

  async #run(line: Line, handlers: Handlers, request: Request): Promise<void> {
    const handler = Object.hasOwn(handlers, request?.call) ? handlers[request.call] : undefined;
    if (!handler) return line.close();
    const reply: Reply = { id: request.id };
    try {
      const result = (handler as (argument: unknown) => unknown)(request.argument);
      // An answer that is ready goes out before any later news.
      reply.result = result instanceof Promise ? await result : result;
    } catch (error) {
      reply.error = error instanceof Error ? error.message : String(error);
    }
    line.send(encodeFrame(reply));
  }

  #greet(
    line: Line,
    { version, secret, role }: Parameters<Calls["hello"]>[0],
  ): Compositor | Refusal {
    const compositor = this.#compositor;
    if (!compositor || !secret || secret !== this.#parts.readSecret()) return "wrong-secret";
    if (role === "successor") this.#parts.retire?.();
    if (role === "successor" || version !== PROTOCOL_VERSION) return "other-version";
    if (role === "host" && this.#host) return "other-host";
    if (role === "host") this.#host = line;
    this.#lines.add(line);
    for (const state of this.#states.values()) line.send(encodeFrame(state));
    return compositor;
  }

  /** Its panels would stay for good, and on GNOME the palette may have the keyboard. */
  #takeDown(line: Line | undefined): void {
    for (const [kind, owner] of this.#shown) {
      if (owner === line) void this.#compositor?.hide(kind);
    }
    if (line === this.#host) this.#compositor?.watch(NO_KEYS);
  }

  #part(line: Line): void {
    this.#lines.delete(line);
    this.#takeDown(line);
    if (line === this.#host) {
      this.#host = undefined;
      this.#valve.watch(undefined);
      this.#compositor?.watch(undefined);
    }
    if (this.isIdle) this.#parts.onAlone?.();
  }

  /** A guest hears no keys. Those that it presses count as the user's, as the self-test needs. */
  #guestCalls(line: Line, compositor: Compositor): Handlers {
    const { read, offer, hide, caret, pointer, modifiers, activate, output } = compositor;
    const asUser = new Fingers({
      ...output,
      send: (stroke, isDown) =>
        this.onKey({ ...stroke, isDown, pass: () => output.send(stroke, isDown) }),
    });
    return {
      read,
      offer,
      hide,
      caret,
      pointer,
      modifiers,
      activate,
      show: (frame) => {
        this.#shown.set(frame.kind, line);
        return compositor.show(frame);
      },
      ping: () => output.settled(),
      watch: ({ modifierKeys }) => void (asUser.modifierKeys = new Map(modifierKeys)),
      hold: () => undefined,
      open: () => true,
      tap: (strokes) => this.#tap(asUser, strokes),
      commit: () => false,
    };
  }

  #hostCalls(compositor: Compositor): Handlers {
    const valve = this.#valve;
    return {
      watch: (watch) => {
        valve.watch(watch);
        compositor.watch(watch);
      },
      hold: () => valve.hold(),
      answer: (passes) => valve.answer(passes),
      open: (seen) => valve.open(seen),
      resume: () => valve.resume(),
      tap: (strokes) => this.#tap(this.#fingers, strokes),
      commit: (text) => this.#mayEdit() && compositor.commit(text),
    };
  }

  #mayEdit(): boolean {
    return !this.#valve.hasLapsed && this.#state("window")?.window !== undefined;
  }

  async #tap(fingers: Fingers, strokes: readonly Stroke[]): Promise<void> {
    const compositor = this.#compositor;
    if (!compositor?.abilities.pressesKeys)
      throw new Error('Tabext cannot press keys on this desktop. "tabext doctor" says why.');
    await compositor.output.settled();
    if (!this.#mayEdit()) throw new Error("The keyboard moved on during the edit.");
    for (const stroke of strokes) fingers.tap(stroke);
    await compositor.output.settled();
  }
}
