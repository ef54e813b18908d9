// The page in each of the shell's frameless windows. It draws one panel, and says how large it is.
import { render } from "preact";
import type { Panel } from "../protocol/panels.ts";
import { call, on, tell } from "./host-link.ts";
import { defineIconElement } from "./icons/icon-element.ts";
import { PanelView } from "./panels/panel-view.tsx";
import "./styles/base.css";
import "./styles/overlay.css";
import { followTheme } from "./theme.ts";

const root = document.body.appendChild(document.createElement("main"));
let isShown = false;
/** The popup as it opens. It waits like that, hidden, with nothing typed in it and little to redo. */
let resting: Panel | undefined;

function reportSize(): void {
  const { width, height } = root.getBoundingClientRect();
  if (isShown) tell("drawn", { width, height });
}

followTheme();
defineIconElement((name) => call("icon", { name, offline: false }));
on("show", ({ room, ...panel }) => {
  root.style.setProperty("--room-width", `${room?.width}px`);
  root.style.setProperty("--room-height", `${room?.height}px`);
  isShown = true;
  if (panel.kind === "popup" && panel.content.typed === "") resting = panel;
  render(<PanelView panel={panel} />, root);
  reportSize();
});
on("hide", () => {
  isShown = false;
  // WebKit holds on to a tree that is thrown away while hidden, so the popup's is used again.
  render(resting ? <PanelView panel={resting} /> : null, root);
});
new ResizeObserver(reportSize).observe(root);
