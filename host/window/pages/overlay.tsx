// The page in each of the shell's frameless windows. It draws one panel, and says how large it is.
import { render } from "preact";
import type { Panel } from "../../panels/contents.ts";
import { call, on, tell } from "./host-link.ts";
import { defineIconElement } from "./icons/icon-element.ts";
import { PanelView } from "./panels/panel-view.tsx";
import "./styles/base.css";
import "./styles/overlay.css";
import { followTheme } from "./theme.ts";

const root = document.body.appendChild(document.createElement("main"));
let isShown = false;
/** The popup or the bar as it last opened. It waits like that, hidden, with little to redo. */
let resting: Panel | undefined;

function isAsItOpens({ kind, content }: Panel): boolean {
  if (kind === "popup") return content.typed === "";
  return kind === "bar" && !isShown;
}

function reportSize(): void {
  const { width, height } = root.getBoundingClientRect();
  if (isShown) tell("drawn", { width, height });
}

followTheme();
defineIconElement((name) => call("icon", { name, offline: false }));
on("show", ({ room, ...panel }) => {
  root.style.setProperty("--room-width", `${room?.width}px`);
  root.style.setProperty("--room-height", `${room?.height}px`);
  if (isAsItOpens(panel)) resting = panel;
  isShown = true;
  root.classList.remove("resting");
  render(<PanelView panel={panel} />, root);
  reportSize();
});
on("hide", () => {
  isShown = false;
  root.classList.add("resting");
  render(resting ? <PanelView panel={resting} /> : null, root);
});
new ResizeObserver(reportSize).observe(root);
