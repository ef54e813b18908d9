import { messageOf, type Problem } from "@tabext/sdk";
import type { Host } from "../app/host.ts";
import { type ContributedCommand, runCommand } from "../contributions/commands.ts";
import {
  editingUseOf,
  findHolder,
  listHotkeys,
  nameOf,
  parseHotkey,
} from "../contributions/hotkeys.ts";
import { type InputEvent, type KeyCombo, sameCombo } from "../engine/input.ts";
import type { Effects } from "../extensions/frontend.ts";
import { THE_HOST } from "../extensions/problems.ts";
import { type Layer, reportFailure, type Stage } from "./stage.ts";

interface Binding {
  combo: KeyCombo;
  command: ContributedCommand;
}

/** The commands' hotkeys. What is wrong with any hotkey, the bar's too, becomes a problem. */
function readBindings(host: Host): Binding[] {
  const hotkeys = listHotkeys(host).filter(({ written }) => written !== "");
  const bindings: Binding[] = [];
  const faults: Problem[] = [];
  for (const [index, { written, title, command }] of hotkeys.entries()) {
    const warn = (fault: string): void => {
      faults.push({
        severity: "warning",
        message: `The hotkey "${written}" of "${title}" ${fault}`,
      });
    };
    try {
      const combo = parseHotkey(written);
      const holder = findHolder(host, hotkeys.slice(0, index), combo);
      if (holder?.command) throw new Error(`"${holder.title}" has it already.`);
      if (holder) warn("works only in apps without the bar, which has it too.");
      const use = editingUseOf(combo);
      if (use) warn(`takes ${use} away from every app.`);
      if (command) bindings.push({ combo, command });
    } catch (error) {
      warn(`is not used. ${messageOf(error)}`);
    }
  }
  host.problems.set(THE_HOST, "hotkeys", faults);
  return bindings;
}

/** Runs extensions' commands on their hotkeys. */
export class Hotkeys implements Layer {
  readonly #stage: Stage;
  readonly #running = new Map<string, Effects>();
  #bindings: readonly Binding[];

  constructor(stage: Stage) {
    this.#stage = stage;
    this.#bindings = readBindings(stage.host);
  }

  rebind(): void {
    this.#bindings = readBindings(this.#stage.host);
  }

  wantedKeys(): readonly KeyCombo[] {
    return this.#bindings.map(({ combo }) => combo);
  }

  /** The hotkeys whose commands are still at work. */
  runningKeys(): readonly KeyCombo[] {
    const running = this.#bindings.filter(({ command }) => this.#running.has(nameOf(command)));
    return running.map(({ combo }) => combo);
  }

  onInput(event: InputEvent): boolean {
    if (event.type !== "key" || !event.intercepted) return false;
    const binding = this.#bindings.find(({ combo }) => sameCombo(combo, event.combo));
    if (binding) void this.#run(binding.command);
    return binding !== undefined;
  }

  async #run(command: ContributedCommand): Promise<void> {
    const { identifier, owner } = command.extension;
    const { presenter, frontend, createEffects } = this.#stage;
    // A held key repeats, and must not run the command again and again.
    const name = nameOf(command);
    if (this.#running.has(name)) return;
    const effects = createEffects(owner.from);
    this.#running.set(name, effects);
    const allowAgain = (): void => {
      if (this.#running.get(name) === effects) this.#running.delete(name);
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
