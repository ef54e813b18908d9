import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { ListedAction } from "../../../../contributions/actions/action-service.ts";
import { call } from "../../host-link.ts";
import { Banner } from "../../parts/banner.tsx";
import { useAttempt, useHostState } from "../host-state.ts";
import { Group } from "../setting-row.tsx";

export function ActionOrder(): VNode {
  const { value: saved = [] } = useHostState("actions", null);
  const [arranged, setArranged] = useState<readonly ListedAction[]>();
  const { error, run } = useAttempt();
  const pressed = useRef<HTMLElement>(null);
  const actions = arranged ?? saved;
  // A button that has moved in the page has lost the keyboard.
  useLayoutEffect(() => pressed.current?.focus(), [arranged]);

  async function move(action: ListedAction, to: number, button: HTMLElement): Promise<void> {
    if (to < 0 || to >= actions.length) return;
    const order = actions.filter((other) => other !== action).toSpliced(to, 0, action);
    pressed.current = button;
    setArranged(order);
    const value = order.map(({ id }) => id);
    if (!(await run(call("configure", { path: ["settings", "action_order"], value })))) {
      setArranged(undefined);
    }
  }

  const arrow = (action: ListedAction, direction: string, to: number): VNode => (
    <button
      class="ghost"
      aria-label={`Move ${action.title} ${direction}`}
      aria-disabled={to < 0 || to >= actions.length}
      onClick={(event) => move(action, to, event.currentTarget)}
    >
      <tabext-icon name={`lucide:arrow-${direction}`} />
    </button>
  );

  return (
    <>
      <div>
        <h1>Order of actions</h1>
        <p class="muted">The bar shows those that fit the selection, in this order.</p>
      </div>
      {error && <Banner severity="error">{error}</Banner>}
      <Group>
        {actions.length === 0 && <p class="setting muted">No extension has an action.</p>}
        {actions.map((action, index) => (
          <div class="setting slim" key={action.id}>
            <tabext-icon class="status" name={action.icon ?? ""} fallback={action.title} />
            <span class="grow truncate">
              {action.title} <span class="muted">· {action.extension}</span>
            </span>
            {arrow(action, "up", index - 1)}
            {arrow(action, "down", index + 1)}
          </div>
        ))}
      </Group>
    </>
  );
}
