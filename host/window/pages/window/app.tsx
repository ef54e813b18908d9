import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { type Overview, viewRoute } from "../../protocol/window.ts";
import { disconnected } from "../host-link.ts";
import { Banner } from "../parts/banner.tsx";
import { Playground } from "../playground/playground.tsx";
import { DropTarget } from "./drop-target.tsx";
import { ExtensionsPage } from "./extensions/extensions-page.tsx";
import { useHostState } from "./host-state.ts";
import { Navigation } from "./navigation.tsx";
import { ProblemsPage } from "./problems-page.tsx";
import { redirect, useRoute } from "./router.ts";
import { SavedSettings } from "./settings/config-rows.tsx";
import { SettingsPage } from "./settings/settings-page.tsx";
import { StatisticsPage } from "./statistics-page.tsx";
import { ViewFrame } from "./view-frame.tsx";
import { PlaygroundHeading, Welcome, WelcomeSetup } from "./welcome.tsx";

const PAGES = ["welcome", "playground", "extensions", "settings", "statistics", "problems", "view"];

function startRoute(route: string, overview: Overview): string {
  const firstView = overview.views.find((view) => view.place === "main");
  if (!overview.welcomed) return "welcome";
  return route === "home" && firstView ? viewRoute(firstView) : "playground";
}

function Page({ route, overview }: { route: string; overview: Overview }): VNode {
  const [page, ...rest] = route.split("/");
  const view = overview.views.find((each) => viewRoute(each) === route);
  if (view?.place === "main") return <ViewFrame key={route + view.revision} view={view} />;
  if (view || page === "settings") return <SettingsPage overview={overview} route={route} />;
  if (page === "welcome") return <Welcome overview={overview} />;
  if (page === "playground") return <PlaygroundHeading overview={overview} />;
  if (page === "extensions") return <ExtensionsPage overview={overview} chosen={rest.join("/")} />;
  if (page === "statistics") return <StatisticsPage />;
  if (page === "problems") return <ProblemsPage overview={overview} />;
  return (
    <div class="empty">
      <tabext-icon name="lucide:puzzle" />
      <h1>This page has gone</h1>
      <p>Its extension is turned off, or was removed.</p>
    </div>
  );
}

function Stopped(): VNode {
  return (
    <main class="empty stopped">
      <tabext-icon name="lucide:unplug" />
      <h1>Tabext has stopped</h1>
      <p>
        Run <code>tabext start</code>, and open the new address that it prints.
      </p>
    </main>
  );
}

export function App(): VNode | null {
  const route = useRoute();
  const { value: overview, error } = useHostState("overview", null);
  const [hasStopped, setHasStopped] = useState(false);
  const page = route.split("/")[0] ?? "";
  const isKnown = PAGES.includes(page);
  useLayoutEffect(() => disconnected.on(() => setHasStopped(true)), []);
  useLayoutEffect(() => {
    if (overview && !isKnown) redirect(startRoute(route, overview));
  }, [overview, route]);

  if (hasStopped && !overview) return <Stopped />;
  if (!overview || !isKnown) return error ? <Banner severity="error">{error}</Banner> : null;
  const isFeatured = page === "welcome" || page === "playground";
  return (
    <div class="window">
      <Navigation overview={overview} route={route} />
      <main class={`content ${isFeatured ? page : "docked"}`}>
        {hasStopped && (
          <div class="banner error stopped" role="alert">
            Tabext has stopped, so nothing here is saved. Run “tabext start” to get a new window.
          </div>
        )}
        <SavedSettings.Provider value={overview.settings}>
          <Page route={route} overview={overview} />
        </SavedSettings.Provider>
        <Playground trigger={overview.trigger} isFeatured={isFeatured} isStopped={hasStopped} />
        {page === "welcome" && <WelcomeSetup overview={overview} />}
      </main>
      <DropTarget />
    </div>
  );
}
