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

/** Turns what a part waits for into an event, inside which it may change keys and claims. */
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

  /** Outside another event, it gives nothing if the step throws, which the controller reports. */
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
    const finish = (value: Value): void => {
      try {
        done(value);
      } catch (error) {
        failed(error);
      }
    };
    work.then(
      (value) => this.step(() => finish(value)),
      (error: unknown) => this.step(() => failed(error)),
    );
  }
}
