import type { Json } from "@tabext/sdk";
import { createContext, type VNode } from "preact";
import { useContext } from "preact/hooks";
import type { Overview } from "../../../protocol/window.ts";
import { call } from "../../host-link.ts";
import { Choice, SettingRow, SwitchRow, TextInput } from "../setting-row.tsx";

/** The `settings` of config.json as they stand, for every row on the page. */
export const SavedSettings = createContext<Overview["settings"]>({});

/** A row for one key under `settings` in config.json. */
interface Props {
  name: string;
  label: string;
  description?: string | undefined;
}

function configure(name: string, value: Json | undefined): Promise<void> {
  return call("configure", { path: ["settings", name], value });
}

export function SwitchSetting({ name, ...row }: Props): VNode {
  const isOn = useContext(SavedSettings)[name] === true;
  return <SwitchRow {...row} value={isOn} onSave={(on) => configure(name, on)} />;
}

/** The choice with an empty value stands for leaving the key out. */
export function ChoiceSetting(props: Props & { choices: Record<string, string> }): VNode {
  const { name, choices, ...row } = props;
  const value = String(useContext(SavedSettings)[name] ?? "");
  return (
    <SettingRow {...row} value={value} onSave={(choice) => configure(name, choice || undefined)}>
      {(control) => <Choice {...control} choices={Object.entries(choices)} />}
    </SettingRow>
  );
}

/** Only what draws it knows every colour's name. These words pass for colours, and show none. */
function isColor(text: string): boolean {
  const isKeyword = /^(inherit|initial|unset|revert|currentcolor|transparent)$/i.test(text);
  return !isKeyword && CSS.supports("color", text.replace(/^[0-9a-f]{6}$/i, "#$&"));
}

export function TextSetting({ name, kind, ...row }: Props & { kind?: "color" | "number" }): VNode {
  const value = String(useContext(SavedSettings)[name] ?? "");
  async function save(text: string): Promise<void> {
    if (kind === "color" && text !== "" && !isColor(text)) {
      throw new Error('It must be a colour such as "#e0e0e0".');
    }
    await configure(name, text || undefined);
  }
  return (
    <SettingRow {...row} value={value} onSave={(text) => save(text.trim())}>
      {(control) => (
        <TextInput {...control} kind={kind === "number" ? kind : "text"} placeholder="Auto" />
      )}
    </SettingRow>
  );
}

export function AppListSetting({ name, ...row }: Props): VNode {
  const apps = useContext(SavedSettings)[name];
  const parse = (text: string): string[] =>
    text
      .split(/[,\n]/)
      .map((app) => app.trim())
      .filter(Boolean);
  return (
    <SettingRow
      {...row}
      value={Array.isArray(apps) ? apps.join(", ") : ""}
      onSave={(text) => configure(name, parse(text))}
    >
      {(control) => <TextInput {...control} placeholder="None" />}
    </SettingRow>
  );
}
