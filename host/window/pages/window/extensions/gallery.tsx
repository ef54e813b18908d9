import type { VNode } from "preact";
import { call } from "../../host-link.ts";
import { Banner } from "../../parts/banner.tsx";
import { Tile } from "../../parts/identity.tsx";
import { ChooseFiles } from "../drop-target.tsx";
import { useAttempt, useHostState } from "../host-state.ts";
import { Group, WorkButton } from "../setting-row.tsx";

export function Gallery(): VNode {
  const { value: entries = [], error: loadError } = useHostState("gallery", null);
  const { error = loadError, run } = useAttempt();
  return (
    <>
      <h1>Add extensions</h1>
      <div class="drop-hint">
        <p class="muted">Drop a .tabext or PopClip extension here, or snippets to import.</p>
        <ChooseFiles label="Choose a file…" />
      </div>
      {error && <Banner severity="error">{error}</Banner>}
      {entries.length > 0 && (
        <Group title="Ready to install">
          {entries.map(({ identifier, name, description, icon }) => (
            <div class="setting" key={identifier}>
              <Tile icon={icon} name={name} />
              <div class="grow">
                <h3>{name}</h3>
                <p class="muted">{description}</p>
              </div>
              <WorkButton
                aria-label={`Install ${name}`}
                work={() => run(call("installFromGallery", { extension: identifier }))}
              >
                Install
              </WorkButton>
            </div>
          ))}
        </Group>
      )}
    </>
  );
}
