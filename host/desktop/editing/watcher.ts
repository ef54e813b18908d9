import { setTimeout as sleep } from "node:timers/promises";
import type { Erasure } from "../../engine/input.ts";
import { stands, surelyStands } from "./likeness.ts";
import type { EditPorts, Sight } from "./ports.ts";

/** How long a field may stay as it is before the wait for a change ends. */
export const PATIENCE_MS = {
  /** What is seen would do, though more may be on its way. */
  glance: 100,
  /** For a field to appear. */
  sign: 400,
  /** For a page's empty field to show anything. */
  blank: 1200,
  prompt: 1000,
  browser: 2000,
};
/** However often the field changes, the user's keys go ahead after this. */
const LONGEST_WATCH_MS = 6000;
const PAUSE = { growth: 1.4, longestMs: 30 };
/** Read beyond the text in question, to see where it starts. */
export const MARGIN = 24;

export interface Watch {
  reach: number;
  isAwaited(sight: Sight): boolean;
  patience(sight: Sight | undefined): number;
}

export function usualPatience(sight: Sight | undefined): number {
  if (!sight) return PATIENCE_MS.sign;
  return sight.isPrompt ? PATIENCE_MS.prompt : PATIENCE_MS.browser;
}

/** Some editors keep an empty field to catch keys. Nothing can be lost in one, either way. */
export function saysNothing(sight: Sight | undefined): boolean {
  return sight === undefined || (sight.isBlank && !sight.isPrompt);
}

/** What one watcher leaves to the next. */
export interface Experience {
  /** The field or the window that last showed nothing of what was typed. It gets no second wait. */
  mute?: string | undefined;
}

/** Looks at the focused field until it shows what is awaited, and never into another window. */
export class Watcher {
  readonly #ports: EditPorts;
  readonly #experience: Experience;
  readonly #window: string | undefined;

  constructor(ports: EditPorts, experience: Experience) {
    this.#ports = ports;
    this.#experience = experience;
    this.#window = ports.focus.window();
  }

  /** An edit takes time, in which a click or a dialog may take the focus. */
  get isInPlace(): boolean {
    return this.#ports.focus.window() === this.#window;
  }

  async look(reach: number): Promise<Sight | undefined> {
    const { field } = this.#ports;
    const sight = field?.isReadable() ? await field.look(reach) : undefined;
    return this.isInPlace ? sight : undefined;
  }

  /** Gives the last sight, awaited or not. */
  async watch({ reach, isAwaited, patience }: Watch): Promise<Sight | undefined> {
    const started = performance.now();
    let last = { state: "", since: started };
    for (let pause = 1; ; pause = Math.min(pause * PAUSE.growth, PAUSE.longestMs)) {
      // Taken first, so that time which this process lost is not held against the app.
      const asked = performance.now();
      const sight = await this.look(reach);
      if (!this.isInPlace || (sight && isAwaited(sight))) return sight;
      const state = sight?.state ?? "none";
      if (state !== last.state) last = { state, since: performance.now() };
      const isLate = Math.max(asked - last.since, 0) >= patience(sight);
      if (isLate || asked - started > LONGEST_WATCH_MS) return sight;
      await sleep(pause);
    }
  }

  /** Waits for the app to show the last keys. `unreadable` if it gives no true picture. */
  async find(erasure: Erasure): Promise<Sight | "unreadable" | "missing"> {
    const { field, focus } = this.#ports;
    if (!field?.isReadable()) return "unreadable";
    const reach = erasure.text.length + MARGIN;
    const isAwaited = ({ before }: Sight): boolean => surelyStands(before, erasure);
    const [first, isStandIn] = await Promise.all([this.look(reach), field.isStandIn()]);
    if (isStandIn) return "unreadable";
    let sight = first;
    if (!first || !isAwaited(first)) {
      await focus.ping?.();
      const patience = (seen: Sight | undefined): number =>
        seen && stands(seen.before, erasure) ? PATIENCE_MS.glance : this.patience(seen);
      sight = await this.watch({ reach, isAwaited, patience });
    }
    if (!this.isInPlace) return "missing";
    const wasMute = this.#experience.mute === this.#window;
    this.#experience.mute = undefined;
    if (sight && stands(sight.before, erasure)) return sight;
    // The app has closed the field, so keys would now mean something else.
    const hasGone = !sight && !saysNothing(first);
    if (hasGone || !saysNothing(sight)) return "missing";
    if (!sight && !wasMute && (await field.isOnItems())) return "missing";
    this.#experience.mute = sight?.field ?? this.#window;
    return "unreadable";
  }

  patience(sight: Sight | undefined): number {
    if (!saysNothing(sight)) return usualPatience(sight);
    const isKnownMute = this.#experience.mute === (sight?.field ?? this.#window);
    if (isKnownMute) return 0;
    return sight ? PATIENCE_MS.blank : PATIENCE_MS.sign;
  }
}
