// The page in each of the shell's frameless windows: a dialog, or on macOS a painted panel too.
import { render } from "preact";
import { IN_BROWSER, PANEL_TITLE } from "../../desktop/own-windows.ts";
import { DialogView } from "./dialogs/dialog-view.tsx";
import { call, on, role, tell } from "./host-link.ts";
import { defineIconElement } from "./icons/icon-element.ts";
import "./styles/base.css";
import "./styles/overlay.css";
import { receivePictures } from "./surface/pictures.ts";
import { Surface } from "./surface/surface.tsx";
import { followTheme } from "./theme.ts";

const root = document.body.appendChild(document.createElement("main"));

const isInBrowser = new URLSearchParams(location.search).has(IN_BROWSER);

function reportSize(): void {
  const { width, height } = root.getBoundingClientRect();
  if (root.hasChildNodes()) tell("drawn", { width, height });
}

function showDialogs(): void {
  defineIconElement((name) => call("icon", { name, offline: false }));
  on("dialog", ({ dialog, room }) => {
    root.style.setProperty("--room-width", `${room?.width}px`);
    root.style.setProperty("--room-height", `${room?.height}px`);
    render(<DialogView dialog={dialog} />, root);
    // Keys are kept for the form until its window has this title.
    if (isInBrowser) document.title = PANEL_TITLE;
    reportSize();
  });
  new ResizeObserver(reportSize).observe(root);
}

followTheme();
on("hide", () => {
  render(null, root);
  if (!isInBrowser) return;
  close();
  // A browser may refuse.
  document.title = root.textContent = "You can close this tab.";
});
if (role === "dialog") showDialogs();
else receivePictures((shown) => render(<Surface shown={shown} />, root));
