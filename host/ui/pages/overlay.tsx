// The page in each of the shell's frameless windows. It draws one panel, and says how large it is.
import { render } from "preact";
import { call, on, tell } from "./host-link.ts";
import { defineIconElement } from "./icons/icon-element.ts";
import { PanelView } from "./panels/panel-view.tsx";
import "./styles/base.css";
import "./styles/overlay.css";
import { followTheme } from "./theme.ts";

const root = document.body.appendChild(document.createElement("main"));

function reportSize(): void {
  const { width, height } = root.getBoundingClientRect();
  if (root.hasChildNodes()) tell("drawn", { width, height });
}

followTheme();
defineIconElement((name) => call("icon", { name, offline: false }));
on("show", ({ room, ...panel }) => {
  root.style.setProperty("--room-width", `${room?.width}px`);
  root.style.setProperty("--room-height", `${room?.height}px`);
  render(<PanelView panel={panel} />, root);
  reportSize();
});
on("hide", () => render(null, root));
new ResizeObserver(reportSize).observe(root);
