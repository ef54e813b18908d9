import { type Disposable, TabextError } from "../api/common.ts";

/** The handlers that an extension has registered for one kind of contribution, by name. */
export class Handlers<Handler> {
  readonly #byName = new Map<string, Handler>();
  readonly #kind: string;

  constructor(kind: string) {
    this.#kind = kind;
  }

  add(name: string, handler: Handler): Disposable {
    if (this.#byName.has(name)) {
      throw new TabextError("invalid", `The ${this.#kind} "${name}" is registered already.`);
    }
    this.#byName.set(name, handler);
    return {
      dispose: () => {
        if (this.#byName.get(name) === handler) this.#byName.delete(name);
      },
    };
  }

  find(name: string): Handler | undefined {
    return this.#byName.get(name);
  }

  get(name: string): Handler {
    const handler = this.find(name);
    if (handler !== undefined) return handler;
    const cause = `The config declares the ${this.#kind} "${name}", but no code registers it.`;
    throw new TabextError("not-found", cause);
  }
}

/** The listeners of one event. The host learns when all have finished. */
export class Listeners {
  readonly #all = new Set<() => unknown>();

  add(listener: () => unknown): Disposable {
    this.#all.add(listener);
    return { dispose: () => void this.#all.delete(listener) };
  }

  async call(): Promise<void> {
    await Promise.all(Array.from(this.#all, async (listener) => listener()));
  }
}
