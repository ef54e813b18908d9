import { within } from "../../../base/time-limits.ts";
import { contains, type Rectangle } from "../../../engine/input.ts";
import type { Point, SurfaceInput, SurfaceKind } from "../../ui.ts";
import type { Listener } from "../agent/compositor.ts";
import type { Frame } from "../protocol.ts";
import type { Remote, WireClient } from "../wire/client.ts";
import { followDevice } from "../wire/seat.ts";
import type { InputMethod } from "./input-method.ts";
import type { Output, Outputs } from "./outputs.ts";
import { CLEAR, type Sheet, type Sheets } from "./sheets.ts";

const BUTTONS = { main: 0x110, secondary: 0x111 };
const VERTICAL = 0;
/** A notch of the wheel is 15, and should move two rows of the popup. */
const WHEEL_FACTOR = 64 / 15;
const ARROW = 1;

interface Panel {
  sheet: Sheet;
  place: Output | "caret";
  density: number;
}

export interface PanelParts {
  client: WireClient;
  listener: Listener;
  sheets: Sheets;
  outputs: Outputs;
  inputMethod: InputMethod;
}

/** The panels on show, and what the pointer does in them. */
export class Panels {
  readonly #parts: PanelParts;
  readonly #panels = new Map<SurfaceKind, Panel>();
  /** By the id of a surface that is there only to find the pointer. */
  readonly #finders = new Map<number, (at: Point) => void>();
  #shape: Remote<"wp_cursor_shape_device_v1"> | undefined;
  #hasPointer = false;
  #under = { surface: 0, at: { x: 0, y: 0 } };
  #pressedAt: Point | undefined;

  constructor(parts: PanelParts) {
    this.#parts = parts;
    const { client } = parts;
    const shapes = client.bind("wp_cursor_shape_manager_v1");
    followDevice(
      client,
      "wl_pointer",
      {
        enter: (serial, surface, x, y) => {
          this.#under.surface = surface;
          if (this.#finders.has(surface)) return this.#finders.get(surface)?.({ x, y });
          this.#shape?.send("set_shape", serial, ARROW);
          this.#onMotion(x, y);
        },
        leave: () => this.#tell(() => ({ type: "hover", at: undefined })),
        motion: (_time, x, y) => this.#onMotion(x, y),
        button: (_serial, _time, button, state) => this.#onButton(button, state !== 0),
        axis: (_time, axis, value) =>
          axis === VERTICAL &&
          this.#tell((at) => ({ type: "wheel", at, distance: value * WHEEL_FACTOR })),
      },
      (pointer) => {
        this.#hasPointer = true;
        this.#shape = shapes && client.create("wp_cursor_shape_device_v1");
        if (this.#shape) shapes?.send("get_pointer", this.#shape, pointer);
      },
    );
  }

  readonly show = async (frame: Frame): Promise<void> => {
    const { sheets, outputs, inputMethod } = this.#parts;
    const { kind, bounds, width, isAtCaret } = frame;
    const output = outputs.all.find((each) => contains(each, bounds)) ?? outputs.all[0];
    const place = isAtCaret && inputMethod.hasField ? "caret" : output;
    if (!place || !sheets.isAvailable) return;
    if (this.#panels.get(kind)?.place !== place) void this.hide(kind);
    const sheet =
      this.#panels.get(kind)?.sheet ??
      (place === "caret"
        ? sheets.create((surface) => inputMethod.placeAtCaret(surface))
        : sheets.createOn(place));
    this.#panels.set(kind, { sheet, place, density: width / bounds.width });
    await sheet.paint(frame, bounds);
  };

  readonly hide = async (kind: SurfaceKind): Promise<void> => {
    if (!this.#panels.has(kind)) return;
    this.#panels.get(kind)?.sheet.destroy();
    this.#panels.delete(kind);
    await this.#parts.client.roundTrip();
  };

  /**
   * A client learns where the pointer is only when that enters a surface of its own. So a clear one
   * covers each screen for a moment. During a drag the pointer stays with its app.
   */
  readonly pointer = async (patience: number): Promise<Rectangle | undefined> => {
    const { sheets, outputs } = this.#parts;
    if (!this.#hasPointer || !sheets.isAvailable) return undefined;
    const covers = outputs.all.map((output) => ({ output, sheet: sheets.createOn(output) }));
    const found = new Promise<Rectangle>((resolve) => {
      for (const { output, sheet } of covers) {
        this.#finders.set(sheet.surface.id, ({ x, y }) =>
          resolve({
            x: Math.round(output.x + x),
            y: Math.round(output.y + y),
            width: 0,
            height: 0,
          }),
        );
        void sheet.paint(CLEAR, output).then(() => this.#nudge(output));
      }
    });
    const place = await within(patience, found);
    for (const { sheet } of covers) {
      this.#finders.delete(sheet.surface.id);
      sheet.destroy();
    }
    return place;
  };

  /** sway looks under a pointer that stands still only when some other surface comes or goes. */
  async #nudge(output: Output): Promise<void> {
    const dot = this.#parts.sheets.createOn(output);
    await dot.paint(CLEAR, { ...output, width: 1, height: 1 });
    dot.destroy();
  }

  #onMotion(x: number, y: number): void {
    this.#under.at = { x, y };
    this.#tell((at) => ({ type: "hover", at }));
  }

  #onButton(button: number, isDown: boolean): void {
    if (button !== BUTTONS.main && button !== BUTTONS.secondary) return;
    this.#tell((at) => {
      if (isDown) return void (this.#pressedAt = at);
      return { type: "click", from: this.#pressedAt, at, secondary: button === BUTTONS.secondary };
    });
  }

  #tell(inputAt: (at: Point) => SurfaceInput | undefined): void {
    const { surface, at } = this.#under;
    for (const [kind, { sheet, density }] of this.#panels) {
      const input =
        sheet.surface.id === surface && inputAt({ x: at.x * density, y: at.y * density });
      if (input) this.#parts.listener.onNews({ type: "surface", kind, input });
    }
  }
}
