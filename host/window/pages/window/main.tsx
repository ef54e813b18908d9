// The library window's page, in the shell or in a browser.
import { render } from "preact";
import { call } from "../host-link.ts";
import { defineIconElement } from "../icons/icon-element.ts";
import "../styles/base.css";
import { followTheme } from "../theme.ts";
import { App } from "./app.tsx";
import { showPanelsInPage } from "./floating-panel.tsx";
import "./frame.css";
import "./pages.css";
import "./narrow.css";

followTheme();
defineIconElement((name) => call("icon", { name, offline: false }));
showPanelsInPage();
render(<App />, document.body.appendChild(document.createElement("div")));
