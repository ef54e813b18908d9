import { messageOf, type Problem } from "@tabext/sdk";
import { type InputEvent, type KeyCombo, sameCombo } from "../engine/input.ts";
import { parseKeyCombo } from "../engine/key-combo.ts";
import { type ContributedCommand, listCommands, runCommand } from "../extensions/commands.ts";
import { PLATFORM } from "../extensions/extension.ts";
import type { Host } from "../extensions/host.ts";
import { THE_HOST } from "../extensions/problems.ts";
import type { Effects } from "../extensions/service.ts";
import { type Layer, reportFailure, type Stage } from "./stage.ts";

interface Binding {
  combo: KeyCombo;
  command: ContributedCommand;
}

/** Without this rule an extension could bind every letter, and so learn what is typed. */
function isShortcut({ key, control, alt, meta }: KeyCombo): boolean {
  return control || alt || meta || /^F\d/.test(key);
}

function nameOf({ extension, id }: ContributedCommand): string {
  return `${extension.identifier}/${id}`;
}

function readBindings({ registry, configuration, problems }: Host): Binding[] {
  const { hotkeys } = configuration.settings;
  const bindings: Binding[] = [];
  const faults: Problem[] = [];
  for (const command of listCommands(registry)) {
    const names = [nameOf(command), command.id];
    const chosen = names.find((name) => Object.hasOwn(hotkeys, name));
    const written = chosen === undefined ? command.hotkey : hotkeys[chosen];
    if (!written) continue;
    try {
      const combo = parseKeyCombo(written, PLATFORM);
      if (!isShortcut(combo)) throw new Error("It needs Ctrl, Alt or Command, or a function key.");
      const holder = bindings.find((binding) => sameCombo(binding.combo, combo));
      if (holder) throw new Error(`"${holder.command.title}" has it already.`);
      bindings.push({ combo, command });
    } catch (error) {
      const message = `The hotkey "${written}" of "${command.title}" is not used. ${messageOf(error)}`;
      faults.push({ severity: "warning", message });
    }
  }
  problems.set(THE_HOST, "hotkeys", faults);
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
    const { presenter, surface, createEffects } = this.#stage;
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
      const invocation = { surface, effects: handingIn };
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
