import { setTimeout as sleep } from "node:timers/promises";
import { keyCombo, type KeyCombo } from "../../engine/input.ts";
import type { EditPorts, RelayedKey } from "./ports.ts";
import type { Watcher } from "./watcher.ts";

/** Where the field cannot be read. An input method needs it, though the app has answered. */
const BLIND_GAP_MS = 5;
/** A key may change nothing, or only what an input method is composing. */
const KEY_PATIENCE_MS = 50;
/** Enter would send a chat message. */
const LINE_BREAK = keyCombo("Enter", { shift: true });
const ACTS_AS_A_COMMAND = /(?!\n)[\p{Cc}\u2028\u2029]/u;

/** Presses keys in one window, each when the app has taken the one before. */
export class Hands {
  readonly #ports: EditPorts;
  readonly #watcher: Watcher;
  readonly #keyDelay: number;

  constructor(ports: EditPorts, watcher: Watcher, keyDelay: number) {
    this.#ports = ports;
    this.#watcher = watcher;
    this.#keyDelay = keyDelay;
  }

  /** Some apps take a quick run of one key for its repeats, and drop them. */
  async press(combo: KeyCombo, times: number, { isBlind }: { isBlind: boolean }): Promise<void> {
    const { keys, focus } = this.#ports;
    if (!this.#watcher.isInPlace) return;
    // A terminal turns keys into bytes, in which there is no time.
    if (focus.kind() === "terminal" && this.#keyDelay === 0) {
      await keys.press(combo, times);
      return this.waitBlindly();
    }
    for (let count = 0; count < times && this.#watcher.isInPlace; count++) {
      await keys.press(combo, 1);
      await this.#keepDelay();
      await (isBlind ? this.waitBlindly() : focus.ping?.());
    }
  }

  async canType(text: string): Promise<boolean> {
    return !ACTS_AS_A_COMMAND.test(text) && this.#ports.keys.canType(text.replaceAll("\n", ""));
  }

  async type(text: string): Promise<void> {
    const { keys } = this.#ports;
    const characters = Array.from(text);
    for (const [index, character] of characters.entries()) {
      if (!this.#watcher.isInPlace) return;
      await this.relay({
        send: () => (character === "\n" ? keys.press(LINE_BREAK, 1) : keys.type(character)),
        text: character,
        comesAgain: characters[index + 1] === character,
      });
    }
  }

  /** Sends one key, and resolves once the app has taken it. */
  async relay({ send, text = "", comesAgain = false }: RelayedKey): Promise<void> {
    const earlier = await this.#watcher.look(0);
    await send();
    await this.#keepDelay();
    if (!earlier) return this.waitBlindly();
    // A browser keeps keys in order by itself, and would be slow to show each. But Firefox drops
    // a key that comes again while the input method still has its first press.
    if (!earlier.isPrompt && !comesAgain) return void (await this.#ports.focus.ping?.());
    // What a browser shows next may be the work of an earlier key.
    const ending = earlier.isPrompt ? "" : text;
    await this.#watcher.watch({
      reach: ending.length,
      isAwaited: ({ state, before }) => state !== earlier.state && before.endsWith(ending),
      patience: () => KEY_PATIENCE_MS,
    });
  }

  async waitBlindly(): Promise<void> {
    await this.#ports.focus.ping?.();
    await sleep(BLIND_GAP_MS);
  }

  async #keepDelay(): Promise<void> {
    if (this.#keyDelay > 0) await sleep(this.#keyDelay);
  }
}
