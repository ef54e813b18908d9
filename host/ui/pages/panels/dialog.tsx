import type { VNode } from "preact";
import type { Dialog } from "../../protocol/panels.ts";
import { Consent } from "./consent.tsx";
import type { SendAnswer } from "./dialog-frame.tsx";
import { FillForm } from "./fill-form.tsx";
import { QuestionDialog } from "./question.tsx";

export function DialogPanel({ dialog, send }: { dialog: Dialog; send: SendAnswer }): VNode {
  switch (dialog.type) {
    case "form":
      return <FillForm form={dialog} send={send} />;
    case "question":
      return <QuestionDialog question={dialog.question} from={dialog.from} send={send} />;
    case "consent":
      return <Consent request={dialog.request} send={send} />;
  }
}
