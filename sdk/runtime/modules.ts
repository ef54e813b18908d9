import * as sdk from "../index.ts";
import type { GuestBridge } from "./guest-bridge.ts";
import { READ_MODULE } from "./messages.ts";

interface Module {
  exports: unknown;
}

/** Runs CommonJS. It can require the SDK and the bundled modules, which load on first use. */
export class Modules {
  readonly #bridge: GuestBridge;
  readonly #loaded = new Map<string, Module>([["@tabext/sdk", { exports: sdk }]]);

  constructor(bridge: GuestBridge) {
    this.#bridge = bridge;
  }

  readonly require = (name: string): unknown => {
    const loaded = this.#loaded.get(name);
    if (loaded) return loaded.exports;
    const code = String(this.#bridge.callSync(READ_MODULE, name));
    // Known before it runs, so that modules may require each other.
    const module = { exports: {} };
    this.#loaded.set(name, module);
    try {
      return this.run(code, `tabext:modules/${name}`, module);
    } catch (error) {
      this.#loaded.delete(name);
      throw error;
    }
  };

  /** Gives the exports. */
  run(code: string, name: string, module: Module = { exports: {} }): unknown {
    const source = `(function (exports, require, module) {\n${code}\n})\n//# sourceURL=${name}`;
    // oxlint-disable-next-line no-eval -- running an extension's code is what an isolate is for
    const body = globalThis.eval(source);
    body.call(module.exports, module.exports, this.require, module);
    return module.exports;
  }
}
