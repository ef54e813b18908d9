import type { Severity } from "@tabext/sdk";
import type { ComponentChildren, VNode } from "preact";
import { SEVERITY_ICONS } from "../../../panels/layout/theme.ts";

export function Banner(props: { severity: Severity; children: ComponentChildren }): VNode {
  return (
    <div class={`banner ${props.severity}`}>
      <tabext-icon name={SEVERITY_ICONS[props.severity]} />
      <span class="grow">{props.children}</span>
    </div>
  );
}
