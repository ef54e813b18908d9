import { type ContributedCommand, runCommand } from "../contributions/commands.ts";
import type { Hotkey, HotkeyTable } from "../contributions/hotkeys.ts";
import type { InputEvent, KeyCombo } from "../engine/input.ts";
import type { Effects } from "../extensions/frontend.ts";
import type { Bar } from "./bar/bar.ts";
import { type Desk, keyAmong, type KeyTaker } from "./desk.ts";
import { reportFailure } from "./setbacks.ts";

interface HotkeyParts {
  table: HotkeyTable;
  bar: Bar;
  effectsFor(title: string): Effects;
}

/** Opens the bar and runs extensions' commands, on their hotkeys. */
export class Hotkeys implements KeyTaker {
  readonly #desk: Desk;
  readonly #parts: HotkeyParts;
  /** By the hotkey's full name. */
  readonly #running = new Map<string, Effects>();

  constructor(desk: Desk, parts: HotkeyParts) {
    this.#desk = desk;
    this.#parts = parts;
  }

  wantedKeys(): readonly KeyCombo[] {
    return this.#inForce().flatMap(({ combo }) => combo ?? []);
  }

  /** The hotkeys whose commands are still at work. */
  runningKeys(): readonly KeyCombo[] {
    const running = this.#inForce().filter(({ names: [name = ""] }) => this.#running.has(name));
    return running.flatMap(({ combo }) => combo ?? []);
  }

  onInput(event: InputEvent): boolean {
    if (event.type !== "key") return false;
    const hotkey = this.#inForce().find(({ combo }) => combo && keyAmong([combo], event));
    if (hotkey?.command) void this.#run(hotkey.names[0] ?? "", hotkey.command);
    else if (hotkey) this.#parts.bar.openForKeyboard();
    return hotkey !== undefined;
  }

  #inForce(): Hotkey[] {
    return this.#parts.table.all.filter(({ command }) => command || this.#parts.bar.isOn());
  }

  async #run(name: string, command: ContributedCommand): Promise<void> {
    const { identifier, owner } = command.extension;
    const { presenter, frontend, inbox } = this.#desk;
    // A held key repeats, and must not run the command again and again.
    if (this.#running.has(name)) return;
    const effects = this.#parts.effectsFor(owner.from);
    this.#running.set(name, effects);
    const allowAgain = (): void => {
      if (this.#running.get(name) === effects) inbox.step(() => this.#running.delete(name));
    };
    // The user sees the new text before the paste counts as over, and may press the key again.
    const handingIn: Effects = {
      ...effects,
      paste(content) {
        allowAgain();
        return effects.paste(content);
      },
      replaceField(text) {
        allowAgain();
        return effects.replaceField(text);
      },
    };
    try {
      const invocation = { frontend, effects: handingIn };
      const { message, failed } = await runCommand(command, { from: "hotkey" }, { invocation });
      if (message)
        presenter.notify({ severity: failed ? "error" : "info", title: owner.from, message });
    } catch (error) {
      reportFailure(presenter, error, { title: owner.from, extension: identifier });
    } finally {
      allowAgain();
    }
  }
}
