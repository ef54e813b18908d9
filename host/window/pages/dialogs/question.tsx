import type { Question } from "@tabext/sdk";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { ConfirmRequest } from "../../../extensions/dialogs.ts";
import { Banner } from "../parts/banner.tsx";
import { DialogFrame, type SendAnswer } from "./dialog-frame.tsx";

const MAX_COMPARED_CHARACTERS = 20_000;

function ComparedText({ title, text }: { title: string; text: string }): VNode {
  return (
    <div class="field grow">
      <span>{title}</span>
      <section class={`quoted ${title.toLowerCase()}`} aria-label={title} tabIndex={0}>
        {text.slice(0, MAX_COMPARED_CHARACTERS)}
        {text.length > MAX_COMPARED_CHARACTERS && "…"}
      </section>
    </div>
  );
}

interface Props {
  question: Question & Partial<ConfirmRequest>;
  cautious?: boolean;
  send: SendAnswer;
}

export function QuestionDialog(props: Props): VNode {
  const { title, message, details, warnings, comparison, confirm, checkbox, from } = props.question;
  const box = useRef<HTMLInputElement>(null);
  return (
    <DialogFrame
      class={comparison ? "comparison" : "question"}
      label={title}
      aside={
        checkbox && (
          <label class="row">
            <input type="checkbox" ref={box} /> {checkbox}
          </label>
        )
      }
      agreeLabel={confirm ?? "OK"}
      hidesCancel={props.question.isReport ?? false}
      cautious={props.cautious ?? false}
      onAgree={() => props.send({ type: "agree", checked: box.current?.checked ?? false })}
      onDismiss={() => props.send({ type: "dismiss" })}
    >
      <div class="row">
        <h2 class="grow">{title}</h2>
        {from && <span class="badge truncate">{from}</span>}
      </div>
      {message && <p>{message}</p>}
      {warnings?.map((warning) => (
        <Banner severity="warning">{warning}</Banner>
      ))}
      {comparison && (
        <div class="compared">
          <ComparedText title="Before" text={comparison.before} />
          <ComparedText title="After" text={comparison.after} />
        </div>
      )}
      {details && details.length > 0 && (
        <ul class="lines" tabIndex={0}>
          {details.map((line) => (
            <li>{line}</li>
          ))}
        </ul>
      )}
    </DialogFrame>
  );
}
