import { useLayoutEffect, useState } from "preact/hooks";
import { routeOf } from "../../protocol/window.ts";
import { on } from "../host-link.ts";
import { confirmLoss } from "./confirm.tsx";
import { saveTyping } from "./setting-row.tsx";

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
/** The page's place in the history. Each entry keeps its own, so that a step can be taken back. */
let position: number = history.state ?? 0;
let isAsking = false;

export function setUnsavedEdits(dirty: boolean): void {
  hasUnsavedEdits = dirty;
}

async function mayLeave(): Promise<boolean> {
  saveTyping();
  if (!hasUnsavedEdits) return true;
  isAsking = true;
  const agrees = await confirmLoss({
    title: "Leave without saving?",
    message: "Your changes on this page will be lost.",
    confirm: "Discard changes",
  });
  isAsking = false;
  return agrees;
}

function showAddress(): void {
  position = history.state;
  currentRoute = routeInAddress();
  showRoute(currentRoute);
}

export async function navigate(route: string): Promise<void> {
  if (route === currentRoute || isAsking || !(await mayLeave())) return;
  history.pushState(history.state + 1, "", `#${encodeURI(route)}`);
  showAddress();
}

/** For an address that is no page, which Back must not stop at. */
export function redirect(route: string): void {
  history.replaceState(position, "", `#${encodeURI(route)}`);
  showAddress();
}

/** After Back, Forward or a change of the address, which the browser has carried out already. */
async function followHistory(): Promise<void> {
  if (history.state === null) history.replaceState(position + 1, "");
  if (isAsking) return;
  if (routeInAddress() === currentRoute || (await mayLeave())) showAddress();
  else if (history.state !== position) history.go(position - history.state);
}

export function useRoute(): string {
  const [route, setRoute] = useState(currentRoute);
  useLayoutEffect(() => {
    showRoute = setRoute;
    history.replaceState(position, "");
    // A window that is open already stays where the user left it, unless asked for a certain page.
    on("navigate", (target) => void (target.page !== "home" && navigate(routeOf(target))));
    addEventListener("popstate", () => void followHistory());
    addEventListener("beforeunload", (event) => {
      saveTyping();
      if (hasUnsavedEdits) event.preventDefault();
    });
  }, []);
  return route;
}
