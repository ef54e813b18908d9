import { Emitter } from "../../../base/emitter.ts";
import type { Rectangle } from "../../../engine/input.ts";
import type { Screen } from "../protocol.ts";
import type { Global, Remote, WireClient } from "../wire/client.ts";

export interface Output extends Rectangle {
  remote: Remote<"wl_output">;
  longerSideInPixels: number;
}

const CURRENT_MODE = 1;

/** The screens, in the compositor's own units. */
export class Outputs {
  readonly changed = new Emitter<Screen[]>();
  readonly #client: WireClient;
  readonly #manager: Remote<"zxdg_output_manager_v1"> | undefined;
  readonly #outputs = new Map<number, Output>();

  constructor(client: WireClient) {
    this.#client = client;
    this.#manager = client.bind("zxdg_output_manager_v1");
    for (const global of client.globals.values()) this.#add(global);
    client.globalAdded.on((global) => this.#add(global));
    client.globalRemoved.on((number) => this.#outputs.delete(number) && this.#tell());
  }

  get all(): Output[] {
    return [...this.#outputs.values()].filter(({ width }) => width > 0);
  }

  cornerOf(id: number): { x: number; y: number } | undefined {
    const output = this.all.find(({ remote }) => remote.id === id);
    return output && { x: output.x, y: output.y };
  }

  #add(global: Global): void {
    if (global.name !== "wl_output" || !this.#manager) return;
    const remote = this.#client.bind(
      "wl_output",
      { version: 2, global },
      {
        mode(flags, width, height) {
          if (flags & CURRENT_MODE) output.longerSideInPixels = Math.max(width, height);
        },
        done: () => this.#tell(),
      },
    );
    if (!remote) return;
    const output: Output = { remote, x: 0, y: 0, width: 0, height: 0, longerSideInPixels: 0 };
    const logical = this.#client.create("zxdg_output_v1", {
      logical_position: (x, y) => Object.assign(output, { x, y }),
      logical_size: (width, height) => Object.assign(output, { width, height }),
      done: () => this.#tell(),
    });
    this.#manager.send("get_xdg_output", logical, remote);
    this.#outputs.set(global.number, output);
  }

  /** Scales come in steps of 1/120. */
  #tell(): void {
    const screens = this.all.map(({ x, y, width, height, longerSideInPixels }) => {
      const density = Math.round((120 * longerSideInPixels) / Math.max(width, height)) / 120;
      return { x, y, width, height, density: density || 1 };
    });
    this.changed.emit(screens);
  }
}
