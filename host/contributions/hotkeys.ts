import { messageOf, type Problem } from "@tabext/sdk";
import { Emitter } from "../base/emitter.ts";
import type { Configuration } from "../config/configuration.ts";
import { type KeyCombo, sameCombo } from "../engine/input.ts";
import { parseKeyCombo } from "../engine/key-combo.ts";
import { type Problems, THE_HOST } from "../extensions/problems.ts";
import type { Registry } from "../extensions/registry.ts";
import { os } from "../os/current.ts";
import { type ContributedCommand, listCommands } from "./commands.ts";

const BAR_HOTKEY = "control option a";

/** A hotkey keeps its keys from every app, and no app does without these. */
const EDITING_KEYS = Object.entries({
  "command c": "Copy",
  "command x": "Cut",
  "command v": "Paste",
  "command z": "Undo",
  "command shift z": "Redo",
  "command a": "Select All",
  "command s": "Save",
  "command f": "Find",
  ...(os.commandKey === "control" && {
    "control y": "Redo",
    "control shift c": "Copy in a terminal",
    "control shift v": "Paste in a terminal",
  }),
}).map(([written, use]) => ({ combo: parseKeyCombo(written, os.commandKey), use }));

/** The bar's hotkey or a command's, as the user's settings leave it. */
export interface Hotkey {
  /** The keys of `settings.hotkeys` that set it. The first that is there holds. */
  names: readonly string[];
  /** The one of them that is there. */
  chosen: string | undefined;
  title: string;
  /** Empty when it is turned off. */
  written: string;
  /** Nothing for the bar's. */
  command?: ContributedCommand;
  /** Nothing when it is turned off, or has a fault. */
  combo?: KeyCombo;
  fault?: string;
}

/** Only a shortcut will do. Else an extension could bind every letter, and learn what is typed. */
function readCombo(written: string): Pick<Hotkey, "combo" | "fault"> {
  try {
    if (written === "") return {};
    const combo = parseKeyCombo(written, os.commandKey);
    if (combo.control || combo.alt || combo.meta || /^F\d/.test(combo.key)) return { combo };
    return { fault: "It needs Ctrl, Alt or Command, or a function key." };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

/** What apps would lose to it. */
function editingUseOf({ combo }: Hotkey): string | undefined {
  return combo && EDITING_KEYS.find((each) => sameCombo(each.combo, combo))?.use;
}

/** Every hotkey, as the keyboard, the problems and the settings page all see it. */
export class HotkeyTable {
  /** The config or the extensions have changed, and the table has followed. */
  readonly changed = new Emitter();
  /** In the order in which they get a key. */
  all: readonly Hotkey[] = [];
  readonly #registry: Registry;
  readonly #configuration: Configuration;

  constructor(registry: Registry, configuration: Configuration, problems: Problems) {
    this.#registry = registry;
    this.#configuration = configuration;
    const follow = (): void => {
      this.all = this.#resolve(configuration.settings.hotkeys);
      problems.set(
        THE_HOST,
        "hotkeys",
        this.all.flatMap((hotkey, index) => this.#warningsAbout(hotkey, index)),
      );
      this.changed.emit();
    };
    registry.changed.on(follow);
    configuration.changed.on(follow);
    follow();
  }

  /** Why one entry of `settings.hotkeys` should not get a value, or be reset by none. */
  objectionTo(name: string, value: string | undefined): string | undefined {
    const { [name]: _former, ...others } = this.#configuration.settings.hotkeys;
    const hotkeys = this.#resolve(value === undefined ? others : { ...others, [name]: value });
    const changed = hotkeys.find(({ names }) => names.includes(name));
    if (!changed?.combo) return changed?.fault;
    const use = editingUseOf(changed);
    if (use) return `Apps need these keys for ${use}.`;
    const rival = this.#rivalOf(changed, hotkeys);
    return rival && `“${rival.title}” has these keys already.`;
  }

  #resolve(choices: Readonly<Record<string, string>>): Hotkey[] {
    const bar = { names: ["bar"], title: "Open the action bar", preset: BAR_HOTKEY };
    const commands = listCommands(this.#registry).map((command) => ({
      names: [`${command.extension.identifier}/${command.id}`, command.id],
      title: command.title,
      preset: command.hotkey,
      command,
    }));
    return [bar, ...commands].flatMap(({ preset, ...hotkey }) => {
      const chosen = hotkey.names.find((name) => Object.hasOwn(choices, name));
      const written = chosen === undefined ? preset : choices[chosen];
      return written === undefined ? [] : { ...hotkey, chosen, written, ...readCombo(written) };
    });
  }

  /** The first other one among these that is in use and has the same keys. */
  #rivalOf(hotkey: Hotkey, among: readonly Hotkey[]): Hotkey | undefined {
    const hasBar = this.#configuration.settings.bar !== "off";
    return among
      .filter((other) => other !== hotkey && (other.command || hasBar))
      .find(({ combo }) => combo && hotkey.combo && sameCombo(combo, hotkey.combo));
  }

  #warningsAbout(hotkey: Hotkey, index: number): Problem[] {
    const rival = this.#rivalOf(hotkey, this.all.slice(0, index));
    const fault = rival?.command ? `"${rival.title}" has it already.` : hotkey.fault;
    const use = editingUseOf(hotkey);
    const drawbacks = [
      rival && "works only in apps without the bar, which has it too.",
      use && `takes ${use} away from every app.`,
    ];
    return (fault ? [`is not used. ${fault}`] : drawbacks.filter(Boolean)).map((text) => ({
      severity: "warning",
      message: `The hotkey "${hotkey.written}" of "${hotkey.title}" ${text}`,
    }));
  }
}
