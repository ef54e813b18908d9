import type { VNode } from "preact";
import type { PanelKind } from "../../../desktop/ui.ts";
import type { Panel, PanelGesture, PanelGestures } from "../../../panels/contents.ts";
import { tell } from "../host-link.ts";
import { Bar } from "./bar.tsx";
import { DialogPanel } from "./dialog.tsx";
import { Notices, Progress } from "./notices.tsx";
import { Palette } from "./palette.tsx";
import { Popup } from "./popup.tsx";
import "./panels.css";

function sender<Kind extends PanelKind>(kind: Kind): (gesture: PanelGestures[Kind]) => void {
  return (gesture) => tell("gesture", { kind, gesture } as PanelGesture);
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
      return <DialogPanel key={panel.content.id} dialog={panel.content} send={sender("dialog")} />;
  }
}
