import type { Packet } from "../../sdk/runtime/wire.ts";

/** What the host tells the sandbox process about the isolate with this `id`. */
export type ToProcess = { id: number } & (
  | { type: "create" | "dispose" }
  /** The process itself sends it back. */
  | { type: "ping" }
  | { type: "busyLimit"; milliseconds: number }
  /** A `reply` answers the call that the isolate is blocked on. */
  | { type: "packet" | "reply"; packet: Packet }
);

/** What the sandbox process tells the host. */
export type FromProcess = { id: number } &
  /** The isolate is blocked until a `question` has its reply. */
  (
    | { type: "packet" | "question"; packet: Packet }
    /** Who is running says who is to blame, should the process crash. */
    | { type: "running" | "resting" }
    | { type: "ping" }
    /** A promise was rejected, and nothing handled it. */
    | { type: "rejection"; text: string }
    | { type: "stopped"; reason: string }
    /** It did damage that only a new process mends. */
    | { type: "wrecked"; reason: string }
  );

export const OUT_OF_MEMORY = "ran out of memory";
