import type { VNode } from "preact";
import { call } from "../../host-link.ts";
import { useHostState, useRecheck } from "../host-state.ts";
import { Group, SwitchRow } from "../setting-row.tsx";
import { timeAgo } from "../time-ago.ts";

const RECHECK_MS = 2000;

export function Permissions({ extension }: { extension: string }): VNode | null {
  const { value: permissions } = useHostState("permissions", { extension });
  if (!permissions) return null;
  return (
    <Group title="Permissions">
      {permissions.length === 0 && <p class="setting muted">It has only its own storage.</p>}
      {permissions.map(({ permission, description, revoked }) => (
        <SwitchRow
          key={permission}
          label={description}
          value={!revoked}
          onSave={(on) => call("setPermission", { extension, permission, granted: on })}
        />
      ))}
    </Group>
  );
}

/** Commands in a terminal add to the record too, and its times age, so this looks again. */
export function RecentUse({ extension }: { extension: string }): VNode | null {
  const state = useHostState("recentUse", { extension });
  useRecheck(state, RECHECK_MS);
  if (!state.value) return null;
  return (
    <Group title="Recent use">
      {state.value.length === 0 && <p class="setting muted">It has used no permission lately.</p>}
      {state.value.map(({ description, allowed, at }) => (
        <div class="setting">
          <span class="grow">{description}</span>
          {!allowed && <span class="badge error">Denied</span>}
          <span class="muted">{timeAgo(at)}</span>
        </div>
      ))}
    </Group>
  );
}
