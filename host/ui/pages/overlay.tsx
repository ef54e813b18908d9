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
let lastSize = "";

function reportSize(): void {
  if (!isShown) return;
  const { width, height } = root.getBoundingClientRect();
  const size = { width: width * devicePixelRatio, height: height * devicePixelRatio };
  lastSize = `${width}x${height}`;
  tell("drawn", size);
}

function draw(panel: Panel | undefined): void {
  isShown = panel !== undefined;
  root.style.setProperty("--room-width", `${screen.availWidth}px`);
  root.style.setProperty("--room-height", `${screen.availHeight}px`);
  render(panel && <PanelView panel={panel} />, root);
  reportSize();
}

followTheme();
defineIconElement((name) => call("icon", { name, offline: false }));
on("show", draw);
on("hide", () => draw(undefined));
new ResizeObserver(() => {
  const { width, height } = root.getBoundingClientRect();
  if (lastSize !== `${width}x${height}`) reportSize();
}).observe(root);
