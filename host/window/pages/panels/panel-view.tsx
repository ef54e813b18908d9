import type { VNode } from "preact";
import type { PanelKind } from "../../../desktop/ui.ts";
import type {
  Panel,
  PanelContents,
  PanelGesture,
  PanelGestures,
} from "../../../panels/contents.ts";
import { tell } from "../host-link.ts";
import { Bar } from "./bar.tsx";
import { Consent } from "./consent.tsx";
import type { SendAnswer } from "./dialog-frame.tsx";
import { FillForm } from "./fill-form.tsx";
import { Notices, Progress } from "./notices.tsx";
import { Palette } from "./palette.tsx";
import { Popup } from "./popup.tsx";
import { QuestionDialog } from "./question.tsx";
import "./panels.css";

function sender<Kind extends PanelKind>(kind: Kind): (gesture: PanelGestures[Kind]) => void {
  return (gesture) => tell("gesture", { kind, gesture } as PanelGesture);
}

function DialogPanel({ dialog }: { dialog: PanelContents["dialog"] }): VNode {
  const send: SendAnswer = (gesture) => sender("dialog")({ ...gesture, id: dialog.id });
  switch (dialog.type) {
    case "form":
      return <FillForm form={dialog} send={send} />;
    case "question":
      return <QuestionDialog question={dialog.question} send={send} />;
    case "consent":
      return <Consent request={dialog.request} send={send} />;
  }
}

export function PanelView({ panel }: { panel: Panel }): VNode {
  switch (panel.kind) {
    case "popup":
      return <Popup view={panel.content} send={sender("popup")} />;
    case "palette":
      return <Palette view={panel.content} send={sender("palette")} />;
    case "bar":
      return <Bar view={panel.content} send={sender("bar")} />;
    case "notices":
      return <Notices notices={panel.content} send={sender("notices")} />;
    case "progress":
      return <Progress titles={panel.content} send={sender("progress")} />;
    case "dialog":
      return <DialogPanel key={panel.content.id} dialog={panel.content} />;
  }
}
