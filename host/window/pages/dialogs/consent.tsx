import type { VNode } from "preact";
import type { ConsentRequest } from "../../../install/consent.ts";
import { Banner } from "../parts/banner.tsx";
import { Signer, Tile } from "../parts/identity.tsx";
import { DialogFrame, type SendAnswer } from "./dialog-frame.tsx";

/** A long description must not push the permissions out of sight. */
const MAX_DESCRIPTION_CHARACTERS = 240;

export function Consent({ request, send }: { request: ConsentRequest; send: SendAnswer }): VNode {
  const { name, version, replaces, publisher, permissions } = request;
  const verb = replaces === undefined ? "Install" : "Update";
  return (
    <DialogFrame
      class="consent"
      label={`${verb} ${name}?`}
      agreeLabel={verb}
      cautious
      onAgree={() => send({ type: "agree" })}
      onDismiss={() => send({ type: "dismiss" })}
    >
      <div class="row identity">
        <Tile icon={request.icon} name={name} />
        <div class="grow">
          <h2 class="truncate">
            {verb} <bdi>{name}</bdi>?
          </h2>
          <p class="muted truncate">
            {request.identifier} · {replaces === undefined ? version : `${replaces} → ${version}`}
          </p>
        </div>
      </div>
      {request.description && (
        <p class="description">{request.description.slice(0, MAX_DESCRIPTION_CHARACTERS)}</p>
      )}
      <Signer signature={request.signature} publisher={publisher} />
      {request.warnings.map((warning) => (
        <Banner severity="warning">{warning}</Banner>
      ))}
      <div class="field">
        <span>
          {permissions.length > 0 ? "It will be allowed to" : "It asks for no permissions."}
        </span>
        {permissions.length > 0 && (
          <ul class="lines">
            {permissions.map(({ text, isNew }) => (
              <li class="row">
                <tabext-icon class="muted" name="lucide:key-round" />
                <span class="grow">{text}</span>
                {isNew && replaces !== undefined && <span class="badge warning">New</span>}
              </li>
            ))}
          </ul>
        )}
      </div>
    </DialogFrame>
  );
}
