import type { Modules } from "../modules.ts";
import { AbortController, AbortSignal, Event, EventTarget } from "./events.ts";
import { TextDecoder, TextEncoder } from "./text-coding.ts";

/** What `web-module.ts` defines, which most extensions never need. */
const LAZY_GLOBALS = ["URL", "URLSearchParams", "atob", "btoa", "structuredClone", "DOMException"];

/** Each can take memory or run code where the limits of an isolate do not see it. */
const REMOVED_GLOBALS = ["WebAssembly", "SharedArrayBuffer", "Atomics", "FinalizationRegistry"];

function define(name: string, value: unknown): void {
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
}

function defineLazily(modules: Modules): void {
  const replaced = new Map<string, unknown>();

  function load(): void {
    // The module defines only the globals that it finds missing.
    for (const name of LAZY_GLOBALS) Reflect.deleteProperty(globalThis, name);
    modules.require("tabext:web");
    for (const [name, value] of replaced) define(name, value);
  }

  for (const name of LAZY_GLOBALS) {
    Object.defineProperty(globalThis, name, {
      configurable: true,
      get() {
        if (replaced.has(name)) return replaced.get(name);
        load();
        return Reflect.get(globalThis, name);
      },
      set(value) {
        replaced.set(name, value);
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
