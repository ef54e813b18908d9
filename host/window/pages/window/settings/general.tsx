import type { VNode } from "preact";
import type { Overview } from "../../../protocol/window.ts";
import { call } from "../../host-link.ts";
import { Group, SettingRow, TextInput } from "../setting-row.tsx";
import { SystemRows } from "../setup.tsx";
import { AppListSetting, ChoiceSetting } from "./config-rows.tsx";
import { HotkeyRow } from "./hotkeys.tsx";
import { InsertionSettings } from "./insertion.tsx";
import { NetworkSettings } from "./network.tsx";

export function GeneralSettings({ overview }: { overview: Overview }): VNode {
  return (
    <>
      <Group title="Typing">
        <SettingRow
          label="Trigger"
          description="Type it in any app to open the popup."
          value={overview.trigger}
          onSave={(value) => call("configure", { path: ["trigger"], value })}
        >
          {(control) => <TextInput {...control} />}
        </SettingRow>
        <AppListSetting
          name="excluded_apps"
          label="Excluded apps"
          description="Nothing fires in these. Window classes or bundle ids, such as keepassxc, with commas between."
        />
      </Group>
      <InsertionSettings overview={overview} />
      <Group title="Action bar">
        <ChoiceSetting
          name="bar"
          label="Show the bar"
          choices={{
            selection: "When text is selected",
            hotkey: "Only by its hotkey",
            off: "Never",
          }}
        />
        <AppListSetting name="bar_excluded_apps" label="Apps without the bar" />
      </Group>
      <Group title="Hotkeys">
        {overview.hotkeys.map((hotkey) => (
          <HotkeyRow key={hotkey.id} hotkey={hotkey} />
        ))}
        <p class="setting muted">Press the new keys in a field. Backspace turns a hotkey off.</p>
      </Group>
      <NetworkSettings overview={overview} />
      <Group title="System">
        <SystemRows />
        <p class="setting muted">
          <span>
            These settings are kept in <code>{overview.configPath}</code>.
          </span>
        </p>
      </Group>
    </>
  );
}
