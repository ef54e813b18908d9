import { messageOf } from "@tabext/sdk";
import type { Configuration } from "../config/configuration.ts";
import { type KeyCombo, sameCombo } from "../engine/input.ts";
import { parseKeyCombo } from "../engine/key-combo.ts";
import type { Registry } from "../extensions/registry.ts";
import { os } from "../os/current.ts";
import { type ContributedCommand, listCommands } from "./commands.ts";

export const BAR_HOTKEY = "control option a";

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
}

export interface HotkeyParts {
  registry: Registry;
  configuration: Configuration;
}

export function nameOf({ extension, id }: ContributedCommand): string {
  return `${extension.identifier}/${id}`;
}

/** In the order in which they get a key. */
export function listHotkeys(
  { registry, configuration }: HotkeyParts,
  choices = configuration.settings.hotkeys,
): Hotkey[] {
  const bar = { names: ["bar"], title: "Open the action bar", preset: BAR_HOTKEY };
  const commands = listCommands(registry).map((command) => ({
    names: [nameOf(command), command.id],
    title: command.title,
    preset: command.hotkey,
    command,
  }));
  return [bar, ...commands].flatMap(({ preset, ...hotkey }) => {
    const chosen = hotkey.names.find((name) => Object.hasOwn(choices, name));
    const written = chosen === undefined ? preset : choices[chosen];
    return written === undefined ? [] : { ...hotkey, chosen, written };
  });
}

/** Throws unless it is a shortcut. Else an extension could bind every letter, and learn what is typed. */
export function parseHotkey(written: string): KeyCombo {
  const combo = parseKeyCombo(written, os.commandKey);
  if (combo.control || combo.alt || combo.meta || /^F\d/.test(combo.key)) return combo;
  throw new Error("It needs Ctrl, Alt or Command, or a function key.");
}

/** The first of these that is in use and has the combo. */
export function findHolder(
  { configuration }: HotkeyParts,
  hotkeys: readonly Hotkey[],
  combo: KeyCombo,
): Hotkey | undefined {
  return hotkeys.find(({ command, written }) => {
    if (!command && configuration.settings.bar === "off") return false;
    try {
      return sameCombo(parseHotkey(written), combo);
    } catch {
      return false;
    }
  });
}

/** What apps would lose to a hotkey with this combo. */
export function editingUseOf(combo: KeyCombo): string | undefined {
  return EDITING_KEYS.find((each) => sameCombo(each.combo, combo))?.use;
}

/** Why one entry of `settings.hotkeys` should not get a value, or be reset by none. */
export function objectionTo(
  host: HotkeyParts,
  name: string,
  value: string | undefined,
): string | undefined {
  const { [name]: _former, ...others } = host.configuration.settings.hotkeys;
  const hotkeys = listHotkeys(host, value === undefined ? others : { ...others, [name]: value });
  const changed = hotkeys.find(({ names }) => names.includes(name));
  if (!changed?.written) return undefined;
  try {
    const combo = parseHotkey(changed.written);
    const use = editingUseOf(combo);
    if (use) return `Apps need these keys for ${use}.`;
    const holder = findHolder(
      host,
      hotkeys.filter((each) => each !== changed),
      combo,
    );
    return holder && `“${holder.title}” has these keys already.`;
  } catch (error) {
    return messageOf(error);
  }
}
