import type { Severity } from "@tabext/sdk";
import type { ComponentChildren, VNode } from "preact";

export const SEVERITY_ICONS: Record<Severity, string> = {
  info: "lucide:info",
  success: "lucide:circle-check",
  warning: "lucide:triangle-alert",
  error: "lucide:circle-alert",
};

export function Banner(props: { severity: Severity; children: ComponentChildren }): VNode {
  return (
    <div class={`banner ${props.severity}`}>
      <tabext-icon name={SEVERITY_ICONS[props.severity]} />
      <span class="grow">{props.children}</span>
    </div>
  );
}
