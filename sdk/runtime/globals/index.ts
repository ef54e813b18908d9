import type { Modules } from "../modules.ts";
import { AbortController, AbortSignal, Event, EventTarget } from "./events.ts";
import { TextDecoder, TextEncoder } from "./text-coding.ts";

/** The exports of `web-module.ts`, which most extensions never need. */
const LAZY_GLOBALS = ["URL", "URLSearchParams", "atob", "btoa", "structuredClone", "DOMException"];

/** Each can take memory or run code where the limits of an isolate do not see it. */
const REMOVED_GLOBALS = ["WebAssembly", "SharedArrayBuffer", "Atomics", "FinalizationRegistry"];

function define(name: string, value: unknown): void {
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
}

function defineLazily(modules: Modules): void {
  const pending = new Set(LAZY_GLOBALS);

  function load(): void {
    // The module looks for these very globals, to see whether it is needed.
    for (const name of pending) Reflect.deleteProperty(globalThis, name);
    const web = modules.require("tabext:web") as Record<string, unknown>;
    for (const name of pending) define(name, web[name]);
  }

  for (const name of LAZY_GLOBALS) {
    Object.defineProperty(globalThis, name, {
      configurable: true,
      get() {
        load();
        return Reflect.get(globalThis, name);
      },
      set(value) {
        pending.delete(name);
        define(name, value);
      },
    });
  }
}

/** Counts whole milliseconds, and never goes back. */
function createPerformance(): { timeOrigin: number; now(): number } {
  const timeOrigin = Date.now();
  let latest = 0;
  return { timeOrigin, now: () => (latest = Math.max(latest, Date.now() - timeOrigin)) };
}

/** Gives a bare isolate the web's globals that libraries count on. */
export function installGlobals(modules: Modules, connected: Record<string, unknown>): void {
  for (const name of REMOVED_GLOBALS) Reflect.deleteProperty(globalThis, name);
  const globals = {
    ...connected,
    self: globalThis,
    performance: createPerformance(),
    AbortController,
    AbortSignal,
    Event,
    EventTarget,
    TextDecoder,
    TextEncoder,
  };
  for (const [name, value] of Object.entries(globals)) define(name, value);
  defineLazily(modules);
}
