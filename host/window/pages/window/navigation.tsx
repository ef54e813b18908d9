import type { ComponentChildren, VNode } from "preact";
import logo from "../../images/tabext.svg";
import { type Overview, viewRoute } from "../../protocol/window.ts";
import { tell } from "../host-link.ts";
import { navigate } from "./router.ts";

const DESKTOP_STATES = { running: "Running", paused: "Paused", absent: "Playground only" };

export function NavigationItem(props: {
  route: string;
  isCurrent: boolean;
  /** For a narrow window, which shows only the icon. */
  tooltip?: string;
  children: ComponentChildren;
}): VNode {
  return (
    <button
      class="list-item"
      title={props.tooltip}
      aria-current={props.isCurrent ? "page" : undefined}
      onClick={() => navigate(props.route)}
    >
      {props.children}
    </button>
  );
}

export function Navigation({ overview, route }: { overview: Overview; route: string }): VNode {
  const { views, problems, desktop } = overview;
  const inSettings = views.some((view) => view.place === "settings" && viewRoute(view) === route);
  const current = inSettings ? "settings" : route;

  const item = (target: string, title: string, icon: string, extra?: VNode | false): VNode => (
    <NavigationItem
      key={target}
      route={target}
      tooltip={title}
      isCurrent={`${current}/`.startsWith(`${target}/`)}
    >
      <tabext-icon name={icon} fallback={title} />
      <span class="grow truncate words">{title}</span>
      {extra}
    </NavigationItem>
  );
  const hasError = problems.some(({ severity }) => severity === "error");
  const count = <span class={`badge ${hasError ? "error" : "warning"}`}>{problems.length}</span>;
  const showsWelcome = !overview.welcomed || overview.needsSetup || route === "welcome";

  return (
    <nav class="navigation" aria-label="Pages">
      <div class="row brand">
        <img src={logo} alt="" width={24} height={24} />
        <span class="words">Tabext</span>
      </div>
      {showsWelcome && item("welcome", "Get started", "lucide:rocket")}
      {views
        .filter((view) => view.place === "main")
        .map((view) => item(viewRoute(view), view.title, view.icon ?? "lucide:panel-top"))}
      {item("playground", "Playground", "lucide:keyboard")}
      <hr />
      {item("extensions", "Extensions", "lucide:blocks")}
      {item("statistics", "Statistics", "lucide:chart-no-axes-column")}
      {item("settings", "Settings", "lucide:settings")}
      {item("problems", "Problems", "lucide:circle-alert", problems.length > 0 && count)}
      <div class={`row desktop-state ${desktop}`} title={DESKTOP_STATES[desktop]}>
        <span class="grow truncate words">{DESKTOP_STATES[desktop]}</span>
        {desktop !== "absent" && (
          <button class="ghost" onClick={() => tell("setPaused", desktop === "running")}>
            <tabext-icon name={desktop === "running" ? "lucide:pause" : "lucide:play"} />
            <span class="words">{desktop === "running" ? "Pause" : "Resume"}</span>
          </button>
        )}
      </div>
    </nav>
  );
}
