import { setTimeout as sleep } from "node:timers/promises";
import type { Address } from "../accessibility/bus.ts";
import { Connection } from "../dbus/connection.ts";
import { Audience } from "./audience.ts";
import { cutSpeech } from "./speech-dispatcher.ts";

const LAUNCHER: Address = ["org.a11y.Bus", "/org/a11y/bus"];
const MAX_CHARACTERS = 1000;
/** A text must have reached the speech server before the next one can cut it off. */
const GAP_MS = 120;
/** A slow voice's pace. Later speech is not ours, so it is never cut off. */
const MS_PER_CHARACTER = 100;

/** Has a screen reader speak, while the keyboard focus stays where it is. */
export class ScreenReader {
  readonly #env: NodeJS.ProcessEnv;
  #session: Connection | undefined;
  #audience: Promise<Audience | undefined> | undefined;
  /** Only the newest wish counts. An empty one is for silence. */
  #wish: string | undefined;
  #isBusy = false;
  #isOff: boolean;
  #speaksUntil = 0;

  constructor(env: NodeJS.ProcessEnv) {
    this.#env = env;
    this.#isOff = env["NO_AT_BRIDGE"] === "1";
  }

  /** Cuts off the text before. */
  say(text: string): void {
    // D-Bus cannot carry a NUL.
    this.#ask(text.slice(0, MAX_CHARACTERS).replaceAll("\0", " "));
  }

  hush(): void {
    this.#ask("");
  }

  stop(): void {
    this.#isOff = true;
    this.#wish = undefined;
    this.#session?.close();
    this.#leaveAudience();
  }

  #ask(wish: string): void {
    if (this.#isOff) return;
    this.#wish = wish;
    if (!this.#isBusy) void this.#work();
  }

  async #work(): Promise<void> {
    this.#isBusy = true;
    // The caller is about to paint, which comes first.
    await sleep(0);
    while (this.#wish !== undefined) {
      const text = this.#wish;
      this.#wish = undefined;
      if (performance.now() < this.#speaksUntil) await cutSpeech(this.#env);
      this.#speaksUntil = 0;
      if (text) await this.#speak(text);
    }
    this.#isBusy = false;
  }

  async #speak(text: string): Promise<void> {
    const speak = await (await this.#findAudience())?.voice();
    const isOutdated = this.#wish !== undefined || this.#isOff;
    if (!speak || isOutdated) return;
    speak(text);
    this.#speaksUntil = performance.now() + GAP_MS + text.length * MS_PER_CHARACTER;
    await sleep(GAP_MS);
  }

  async #findAudience(): Promise<Audience | undefined> {
    if (this.#isOff) return undefined;
    if (!this.#session?.isOpen) {
      this.#leaveAudience();
      this.#session = Connection.toSession(this.#env);
      this.#session?.stalled.on(() => this.#leaveAudience());
      // The accessibility bus lives and dies with its launcher.
      this.#session?.onOwnerChange(LAUNCHER[0], () => this.#leaveAudience());
    }
    this.#audience ??= this.#joinAudience();
    return this.#audience;
  }

  /** A screen reader would have started the launcher, so we need not. */
  async #joinAudience(): Promise<Audience | undefined> {
    const [address] = (await this.#session?.call(LAUNCHER, "org.a11y.Bus.GetAddress")) ?? [];
    return typeof address === "string" && address ? new Audience(address) : undefined;
  }

  #leaveAudience(): void {
    void this.#audience?.then((audience) => audience?.close());
    this.#audience = undefined;
  }
}
