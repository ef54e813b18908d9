import { Emitter } from "../base/emitter.ts";
import type { SystemDesktop } from "../desktop/desktop.ts";

/** The state of a running host, as its window and its tray icon show it. */
export class Status {
  readonly changed = new Emitter();
  readonly quitRequested = new Emitter();
  /** The real one, where there is a display. */
  readonly desktop: SystemDesktop | undefined;
  /** There was no `config.json` before this start. */
  readonly isFirstRun: boolean;
  #paused = false;
  #outage: string | undefined;

  constructor(desktop: SystemDesktop | undefined, isFirstRun: boolean) {
    this.desktop = desktop;
    this.isFirstRun = isFirstRun;
  }

  get paused(): boolean {
    return this.#paused;
  }

  set paused(paused: boolean) {
    this.#paused = paused;
    this.changed.emit();
  }

  /** Why keys are not being served on the real desktop. */
  get outage(): string | undefined {
    return this.#outage;
  }

  set outage(reason: string | undefined) {
    this.#outage = reason;
    this.changed.emit();
  }

  quit(): void {
    this.quitRequested.emit();
  }
}
