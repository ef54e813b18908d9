import type { VNode } from "preact";
import type { Overview } from "../../../protocol/window.ts";
import { call } from "../../host-link.ts";
import { useHostState } from "../host-state.ts";
import { Group, SettingRow, TextInput } from "../setting-row.tsx";
import { AppListSetting, TextSetting } from "./config-rows.tsx";

function PasswordRow(): VNode {
  const { value: isKept, reload } = useHostState("hasProxyPassword", null);
  const save = (password: string): Promise<void> => call("setProxyPassword", password).then(reload);
  return (
    <SettingRow
      label="Proxy password"
      description="Kept as a secret, and sent only to this proxy."
      value=""
      onSave={save}
    >
      {(control) => (
        <>
          {isKept && <button onClick={() => control.save("")}>Erase</button>}
          <TextInput {...control} kind="password" placeholder={isKept ? "Saved" : "Not set"} />
        </>
      )}
    </SettingRow>
  );
}

export function NetworkSettings({ overview }: { overview: Overview }): VNode {
  const proxy = String(overview.settings["proxy"] ?? "");
  return (
    <Group title="Network">
      <TextSetting
        name="proxy"
        label="Proxy"
        description="Such as proxy.example.com:3128, with USER@ in front if it asks for a password. Left blank, HTTPS_PROXY and HTTP_PROXY decide; off ignores them."
      />
      {proxy.includes("@") && <PasswordRow key={proxy} />}
      <AppListSetting
        name="no_proxy"
        label="Hosts without the proxy"
        description="Names, or ranges such as 10.0.0.0/8, with commas between. This computer never needs one."
      />
    </Group>
  );
}
