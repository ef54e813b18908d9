import type { VNode } from "preact";
import type { SignatureState } from "../../../packages/package.ts";

const BADGES: Record<SignatureState, { tone: string; icon: string; text: string }> = {
  trusted: { tone: "success", icon: "lucide:shield-check", text: "Signed by a trusted publisher" },
  untrusted: { tone: "warning", icon: "lucide:shield", text: "Signed by an unknown publisher" },
  unsigned: { tone: "warning", icon: "lucide:shield-off", text: "Unsigned" },
  invalid: { tone: "error", icon: "lucide:shield-x", text: "Invalid signature" },
};

export function Signer(props: { signature: SignatureState; publisher?: string }): VNode {
  const { tone, icon, text } = BADGES[props.signature];
  return (
    <div class="signer">
      <span class={`badge ${tone}`}>
        <tabext-icon name={icon} />
        {text}
      </span>
      {props.publisher && <code class="muted">{props.publisher}</code>}
    </div>
  );
}

/** An extension's icon, or else its initials. */
export function Tile({ icon, name }: { icon: string | undefined; name: string }): VNode {
  return (
    <span class="tile">
      <tabext-icon name={icon ?? ""} fallback={name} />
    </span>
  );
}
