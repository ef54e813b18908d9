import type { VNode } from "preact";
import type { NumberedDialog } from "../../../panels/contents.ts";
import { tell } from "../host-link.ts";
import { Consent } from "./consent.tsx";
import type { SendAnswer } from "./dialog-frame.tsx";
import { FillForm } from "./fill-form.tsx";
import { QuestionDialog } from "./question.tsx";

export function DialogView({ dialog }: { dialog: NumberedDialog }): VNode {
  const { id } = dialog;
  const send: SendAnswer = (gesture) => tell("gesture", { ...gesture, id });
  switch (dialog.type) {
    case "form":
      return <FillForm key={id} form={dialog} send={send} />;
    case "question":
      return <QuestionDialog key={id} question={dialog.question} send={send} />;
    case "consent":
      return <Consent key={id} request={dialog.request} send={send} />;
  }
}
