/** What one extension may use. Limits on timers, logs and messages are in sdk/runtime. */
export const LIMITS = {
  memoryMb: 512,
  /** Of the whole sandbox process. It catches memory that an isolate's own limit cannot see. */
  processMemoryMb: 2048,
  /** Processor time without a pause. */
  busyMs: 5000,
  /** The same, while a patient call is open. */
  patientBusyMs: 30_000,
  /** The process itself answers nothing, while an isolate runs. */
  silenceMs: 20_000,
  activationMs: 30_000,
  /** Calls and log lines in a burst, and how many a second make up for it. */
  messageBurst: 50_000,
  messagesPerSecond: 500,
};

export type Limits = typeof LIMITS;
