import { Emitter } from "../../base/emitter.ts";
import type { Rectangle } from "../../engine/input.ts";
import type { KeyReport } from "./protocol.ts";

const SHORTEST_DRAG = 4;

type Press = Extract<KeyReport, { type: "mouseDown" }>;

/** Hears clicks, and the gestures that may have selected text. */
export class Mouse {
  readonly clicked = new Emitter<Press>();
  readonly selected = new Emitter<Rectangle>();
  readonly #isOurs: (press: Press) => boolean;
  readonly #maySelectAt: (place: Rectangle) => Promise<boolean>;
  /** Where the button went down. Any later key or click ends the gesture. */
  #start: Rectangle | undefined;

  constructor(
    isOurs: (press: Press) => boolean,
    maySelectAt: (place: Rectangle) => Promise<boolean>,
  ) {
    this.#isOurs = isOurs;
    this.#maySelectAt = maySelectAt;
  }

  hear(report: KeyReport): void {
    if (report.type === "mouseUp") return void this.#onRelease(report.place, report.clicks);
    const isClick = report.type === "mouseDown" && !this.#isOurs(report);
    this.#start = isClick ? report.place : undefined;
    if (isClick) this.clicked.emit(report);
  }

  async #onRelease(place: Rectangle, clicks: number): Promise<void> {
    const start = this.#start;
    if (!start) return;
    const isDrag = Math.hypot(place.x - start.x, place.y - start.y) >= SHORTEST_DRAG;
    if (!isDrag && clicks < 2) return;
    const maySelect = await this.#maySelectAt(place).catch(() => false);
    if (maySelect && this.#start === start) this.selected.emit(place);
  }
}
