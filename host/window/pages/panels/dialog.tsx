import type { VNode } from "preact";
import type { PanelContents, PanelGestures } from "../../../panels/contents.ts";
import { Consent } from "./consent.tsx";
import type { SendAnswer } from "./dialog-frame.tsx";
import { FillForm } from "./fill-form.tsx";
import { QuestionDialog } from "./question.tsx";

export function DialogPanel(props: {
  dialog: PanelContents["dialog"];
  send(gesture: PanelGestures["dialog"]): void;
}): VNode {
  const { dialog } = props;
  const send: SendAnswer = (gesture) => props.send({ ...gesture, id: dialog.id });
  switch (dialog.type) {
    case "form":
      return <FillForm form={dialog} send={send} />;
    case "question":
      return <QuestionDialog question={dialog.question} send={send} />;
    case "consent":
      return <Consent request={dialog.request} send={send} />;
  }
}
