import type { VNode } from "preact";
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

/** The combo as config.json writes it. Nothing for a key that would get in the way of typing. */
function writtenCombo(event: KeyboardEvent): string | undefined {
  const combo = comboOf(event);
  if (!combo || !(combo.control || combo.alt || combo.meta || /^F\d+$/.test(combo.key)))
    return undefined;
  const words = [
    combo.control && "control",
    combo.meta && (IS_MAC ? "command" : "super"),
    combo.alt && "option",
    combo.shift && "shift",
    combo.key === " " ? "space" : combo.key.toLowerCase(),
  ];
  return words.filter(Boolean).join(" ");
}

function Recorder({ id, value = "", save }: ControlProps<string | undefined>): VNode {
  function onKeyDown(event: KeyboardEvent): void {
    const clears = event.key === "Backspace" || event.key === "Delete";
    const combo = writtenCombo(event) ?? (clears ? "" : undefined);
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
