import type { Rectangle } from "../../../engine/input.ts";
import type { Frame } from "../protocol.ts";
import type { Remote, WireClient } from "../wire/client.ts";
import { withMemoryFile } from "../wire/seat.ts";
import type { Output } from "./outputs.ts";

/** Every compositor takes the first. The second is the painter's order of bytes. */
const FORMATS = { blueFirst: 0, redFirst: 0x3432_4241 };
const OVERLAY_LAYER = 3;
const TOP_LEFT = 0b101;
const IGNORES_BARS = -1;

type Pixels = Pick<Frame, "width" | "height" | "pixels">;

export const CLEAR: Pixels = { width: 1, height: 1, pixels: new Uint8Array(4) };

/** A surface that shows pixels at any scale. */
export interface Sheet {
  surface: Remote<"wl_surface">;
  /** `bounds` are on the screen. */
  paint(pixels: Pixels, bounds: Rectangle): Promise<void>;
  destroy(): void;
}

function swapRedAndBlue(pixels: Uint8Array): void {
  for (let at = 0; at < pixels.length; at += 4) {
    const red = pixels[at] ?? 0;
    pixels[at] = pixels[at + 2] ?? 0;
    pixels[at + 2] = red;
  }
}

/** Makes surfaces that take no keyboard, and lie above all windows. */
export class Sheets {
  readonly #client: WireClient;
  readonly #compositor: Remote<"wl_compositor"> | undefined;
  readonly #memory: Remote<"wl_shm"> | undefined;
  readonly #viewporter: Remote<"wp_viewporter"> | undefined;
  readonly #layers: Remote<"zwlr_layer_shell_v1"> | undefined;
  #format = FORMATS.blueFirst;

  constructor(client: WireClient) {
    this.#client = client;
    this.#compositor = client.bind("wl_compositor");
    const format = (offered: number): void => {
      if (offered === FORMATS.redFirst) this.#format = offered;
    };
    this.#memory = client.bind("wl_shm", {}, { format });
    this.#viewporter = client.bind("wp_viewporter");
    this.#layers = client.bind("zwlr_layer_shell_v1");
  }

  /** Nothing else here may be called without it. */
  get isAvailable(): boolean {
    return Boolean(this.#compositor && this.#memory && this.#viewporter && this.#layers);
  }

  /** `giveRole` says what the surface is, and gives what undoes that. */
  create(giveRole: (surface: Remote<"wl_surface">) => () => void): Sheet {
    const surface = this.#client.create("wl_surface");
    this.#compositor?.send("create_surface", surface);
    const viewport = this.#client.create("wp_viewport");
    this.#viewporter?.send("get_viewport", viewport, surface);
    const endRole = giveRole(surface);
    let isDestroyed = false;
    return {
      surface,
      paint: async (pixels, { width, height }) => {
        if (isDestroyed) return;
        surface.send("attach", this.#bufferOf(pixels), 0, 0);
        viewport.send("set_destination", width, height);
        surface.send("damage", 0, 0, width, height);
        surface.send("commit");
        await this.#client.roundTrip();
      },
      destroy() {
        isDestroyed = true;
        endRole();
        viewport.send("destroy");
        surface.send("destroy");
      },
    };
  }

  createOn(output: Output): Sheet {
    let layer: Remote<"zwlr_layer_surface_v1"> | undefined;
    let onConfigured: (() => void) | undefined;
    let configured: Promise<void> | undefined;
    const sheet = this.create((surface) => {
      layer = this.#client.create("zwlr_layer_surface_v1", {
        configure(serial) {
          layer?.send("ack_configure", serial);
          onConfigured?.();
        },
        closed: () => onConfigured?.(),
      });
      this.#layers?.send(
        "get_layer_surface",
        layer,
        surface,
        output.remote,
        OVERLAY_LAYER,
        "tabext",
      );
      layer.send("set_anchor", TOP_LEFT);
      layer.send("set_exclusive_zone", IGNORES_BARS);
      return () => {
        layer?.send("destroy");
        layer = undefined;
        onConfigured?.();
      };
    });
    async function paint(pixels: Pixels, bounds: Rectangle): Promise<void> {
      layer?.send("set_size", bounds.width, bounds.height);
      layer?.send("set_margin", bounds.y - output.y, 0, 0, bounds.x - output.x);
      // It may have no pixels until the compositor has answered a first, empty commit.
      configured ??= new Promise((resolve) => {
        onConfigured = resolve;
        sheet.surface.send("commit");
      });
      await configured;
      await sheet.paint(pixels, bounds);
    }
    return { ...sheet, paint };
  }

  #bufferOf({ width, height, pixels }: Pixels): Remote<"wl_buffer"> {
    if (this.#format === FORMATS.blueFirst) swapRedAndBlue(pixels);
    const pool = this.#client.create("wl_shm_pool");
    withMemoryFile(pixels, (file) => this.#memory?.send("create_pool", pool, file, pixels.length));
    const buffer = this.#client.create("wl_buffer", { release: () => buffer.send("destroy") });
    pool.send("create_buffer", buffer, 0, width, height, width * 4, this.#format);
    pool.send("destroy");
    return buffer;
  }
}
