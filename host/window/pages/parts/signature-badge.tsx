import type { VNode } from "preact";
import type { SignatureState } from "../../../packages/package.ts";

const BADGES: Record<SignatureState, { tone: string; icon: string; text: string }> = {
  trusted: { tone: "success", icon: "lucide:shield-check", text: "Signed by a trusted publisher" },
  untrusted: { tone: "warning", icon: "lucide:shield", text: "Signed by an unknown publisher" },
  unsigned: { tone: "warning", icon: "lucide:shield-off", text: "Unsigned" },
  invalid: { tone: "error", icon: "lucide:shield-x", text: "Invalid signature" },
};

export function SignatureBadge({ signature }: { signature: SignatureState }): VNode {
  const { tone, icon, text } = BADGES[signature];
  return (
    <span class={`badge ${tone}`}>
      <tabext-icon name={icon} />
      {text}
    </span>
  );
}
