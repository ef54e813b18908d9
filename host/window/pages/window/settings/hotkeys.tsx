import type { VNode } from "preact";
import { keyCombo } from "../../../../engine/input.ts";
import type { HotkeyEntry } from "../../../protocol/window.ts";
import { call } from "../../host-link.ts";
import { comboOf } from "../../playground/key-events.ts";
import { type ControlProps, SettingRow } from "../setting-row.tsx";

const IS_MAC = navigator.userAgent.includes("Mac");
const SHOWN_NAMES: Record<string, string> = {
  command: IS_MAC ? "⌘" : "Ctrl",
  control: "Ctrl",
  option: "Alt",
};

function display(combo: string): string {
  const words = combo.split(" ").filter(Boolean);
  return words
    .map((word) => SHOWN_NAMES[word] ?? word.replace(/^./, (c) => c.toUpperCase()))
    .join(" + ");
}

/** A combo writes `delete` for Backspace, as a Mac does. */
const WRITTEN_KEYS: Record<string, string> = { " ": "space", Delete: "del" };

/** The combo as config.json writes it, usable or not. Nothing for the keys that leave the field. */
function writtenCombo(event: KeyboardEvent): string | undefined {
  const isCharacter = Array.from(event.key).length === 1;
  const combo = comboOf(event) ?? (isCharacter ? keyCombo(event.key) : undefined);
  if (!combo) return undefined;
  if (!(combo.control || combo.alt || combo.meta)) {
    if (combo.key === "Tab" || combo.key === "Escape") return undefined;
    if (combo.key === "Backspace" || combo.key === "Delete") return "";
  }
  const words = [
    combo.control && "control",
    combo.meta && (IS_MAC ? "command" : "super"),
    combo.alt && "option",
    combo.shift && "shift",
    WRITTEN_KEYS[combo.key] ?? combo.key.toLowerCase(),
  ];
  return words.filter(Boolean).join(" ");
}

function Recorder({ id, value = "", save }: ControlProps<string | undefined>): VNode {
  function onKeyDown(event: KeyboardEvent): void {
    const combo = writtenCombo(event);
    if (combo === undefined) return;
    event.preventDefault();
    void save(combo);
  }
  return (
    <input
      id={id}
      class="hotkey"
      readOnly
      value={display(value)}
      placeholder="Off"
      onKeyDown={onKeyDown}
    />
  );
}

export function HotkeyRow({ hotkey }: { hotkey: HotkeyEntry }): VNode {
  return (
    <SettingRow<string | undefined>
      label={hotkey.title}
      value={hotkey.combo}
      onSave={(value) => call("configure", { path: ["settings", "hotkeys", hotkey.id], value })}
    >
      {(control) => (
        <>
          {!hotkey.isDefault && (
            <button class="ghost muted" onClick={() => control.save(undefined)}>
              Reset
            </button>
          )}
          <Recorder {...control} />
        </>
      )}
    </SettingRow>
  );
}
