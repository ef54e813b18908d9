import { useLayoutEffect, useState } from "preact/hooks";
import { routeOf } from "../../protocol/route.ts";
import { on } from "../host-link.ts";
import { confirmLoss } from "./confirm.tsx";

let hasUnsavedEdits = false;
let showRoute: (route: string) => void = () => undefined;

function routeInAddress(): string {
  try {
    return decodeURI(location.hash.slice(1));
  } catch {
    return "";
  }
}

let currentRoute = routeInAddress();

export function setUnsavedEdits(dirty: boolean): void {
  hasUnsavedEdits = dirty;
}

export async function navigate(route: string): Promise<void> {
  if (route === currentRoute) return;
  const question = {
    title: "Leave without saving?",
    message: "Your changes on this page will be lost.",
    confirm: "Discard changes",
  };
  if (!hasUnsavedEdits || (await confirmLoss(question))) currentRoute = route;
  history.replaceState(null, "", `#${encodeURI(currentRoute)}`);
  showRoute(currentRoute);
}

export function useRoute(): string {
  const [route, setRoute] = useState(currentRoute);
  useLayoutEffect(() => {
    showRoute = setRoute;
    // A window that is open already stays where the user left it, unless asked for a certain page.
    on("navigate", (target) => void (target.page !== "home" && navigate(routeOf(target))));
    addEventListener("hashchange", () => void navigate(routeInAddress()));
    addEventListener("beforeunload", (event) => {
      if (hasUnsavedEdits) event.preventDefault();
    });
  }, []);
  return route;
}
