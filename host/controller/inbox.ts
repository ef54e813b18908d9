import type { Focus, InputEvent, Rectangle } from "../engine/input.ts";

/** All that can happen to a controller. */
export type ControllerEvent =
  | { type: "input"; input: InputEvent }
  | { type: "title"; focus: Focus }
  | { type: "selection"; pointer: Rectangle }
  /** The config, the extensions or the pause. */
  | { type: "changed" }
  /** Keys have gone unseen, or the controller is stopping. */
  | { type: "interrupted" }
  | { type: "dialog-closed" }
  /** A click on a panel, a timer, or a step of slow work, with what its part wants done. */
  | { type: "gesture" | "timer" | "step"; handle(): void };

/** Turns what a part has been waiting for into an event. A part changes its state only in one. */
export class Inbox {
  readonly post: (event: ControllerEvent) => void;

  constructor(dispatch: (event: ControllerEvent) => void) {
    this.post = dispatch;
  }

  gesture<Args extends unknown[]>(handle: (...args: Args) => void): (...args: Args) => void {
    return (...args) => this.post({ type: "gesture", handle: () => handle(...args) });
  }

  timer(milliseconds: number, handle: () => void): NodeJS.Timeout {
    return setTimeout(() => this.post({ type: "timer", handle }), milliseconds);
  }

  /** Gives nothing if the step throws, which the controller reports. */
  step<Result>(work: () => Result): Result | undefined {
    let result: Result | undefined;
    this.post({ type: "step", handle: () => (result = work()) });
    return result;
  }

  when<Value>(
    work: Promise<Value>,
    done: (value: Value) => void,
    failed: (error: unknown) => void,
  ): void {
    work.then(
      (value) => this.step(() => done(value)),
      (error: unknown) => this.step(() => failed(error)),
    );
  }
}
