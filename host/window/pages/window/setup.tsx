import type { VNode } from "preact";
import { call } from "../host-link.ts";
import { useHostState, useRecheck } from "./host-state.ts";
import { Group, SwitchRow } from "./setting-row.tsx";

const RECHECK_MS = 3000;

export function SystemRows(): VNode | null {
  const { value: setup, reload } = useHostState("systemSetup", null);
  if (!setup) return null;
  return (
    <>
      <SwitchRow
        label="Start at login"
        value={setup.startAtLogin}
        onSave={(on) => call("setStartAtLogin", on).then(reload)}
      />
      <SwitchRow
        label="Install extensions by double-click"
        description="Registers .tabext, .popclipext and .popclipextz files."
        value={setup.fileTypes}
        onSave={(on) => call("setFileTypes", on).then(reload)}
      />
    </>
  );
}

/** What is missing on this machine. No system tells us when it is mended, so this looks again. */
export function SetupChecklist(): VNode | null {
  const state = useHostState("capabilities", null);
  const capabilities = state.value;
  const missing = capabilities?.filter(({ works }) => !works) ?? [];
  useRecheck(state, RECHECK_MS, missing.length > 0);

  if (!capabilities) return null;
  return (
    <Group title="This computer">
      {missing.map(({ name, detail, remedy }) => (
        <div class="setting" key={name}>
          <tabext-icon class="status warning" name="lucide:triangle-alert" />
          <div class="grow">
            <h3>{name}</h3>
            <p class="muted">{detail}</p>
          </div>
          {remedy && <button onClick={() => call("mend", { name })}>{remedy}</button>}
        </div>
      ))}
      {missing.length === 0 && (
        <p class="setting" role="status">
          <tabext-icon class="status success" name="lucide:circle-check" />
          Everything that Tabext needs is in place.
        </p>
      )}
      <SystemRows />
    </Group>
  );
}
