import type { VNode } from "preact";
import { type Overview, viewRoute } from "../../../protocol/window.ts";
import { OptionsForm } from "../extensions/options-form.tsx";
import { NavigationItem } from "../navigation.tsx";
import { ViewFrame } from "../view-frame.tsx";
import { AppearanceSettings } from "./appearance.tsx";
import { GeneralSettings } from "./general.tsx";

interface Tab {
  route: string;
  title: string;
  content: VNode;
}

function formTab(name: string, title: string, form: VNode): Tab {
  const content = (
    <div class="page" key={name}>
      <div class="column">{form}</div>
    </div>
  );
  return { route: `settings/${name}`, title, content };
}

export function SettingsPage({ overview, route }: { overview: Overview; route: string }): VNode {
  const general = formTab("general", "General", <GeneralSettings overview={overview} />);
  const tabs = [
    general,
    formTab("appearance", "Appearance", <AppearanceSettings overview={overview} />),
    ...overview.extensions
      .filter(({ inSettings, enabled, hasOptions }) => inSettings && enabled && hasOptions)
      .map(({ identifier, name }) =>
        formTab(identifier, name, <OptionsForm extension={identifier} />),
      ),
    ...overview.views
      .filter((view) => view.place === "settings")
      .map((view) => ({
        route: viewRoute(view),
        title: view.title,
        content: <ViewFrame key={viewRoute(view) + view.revision} view={view} />,
      })),
  ];
  const current = tabs.find((tab) => tab.route === route) ?? general;
  return (
    <div class="tabbed">
      <div class="tabbed-heading">
        <h1>Settings</h1>
        <nav class="tabs" aria-label="Settings">
          {tabs.map((tab) => (
            <NavigationItem key={tab.route} route={tab.route} isCurrent={tab === current}>
              {tab.title}
            </NavigationItem>
          ))}
        </nav>
      </div>
      {current.content}
    </div>
  );
}
