/** What one extension may use. Limits on timers, logs and messages are in sdk/runtime. */
export interface Limits {
  memoryMb: number;
  /** Of the whole sandbox process. It catches memory that an isolate's own limit cannot see. */
  processMemoryMb: number;
  /** Processor time without a pause. */
  busyMs: number;
  /** The same, while a patient call is open. */
  patientBusyMs: number;
  activationMs: number;
  /** Calls and log lines in a burst, and how many a second make up for it. */
  messageBurst: number;
  messagesPerSecond: number;
}

export const LIMITS: Limits = {
  memoryMb: 512,
  processMemoryMb: 2048,
  busyMs: 5000,
  patientBusyMs: 30_000,
  activationMs: 30_000,
  messageBurst: 50_000,
  messagesPerSecond: 500,
};
