import type { Rectangle } from "../../../engine/input.ts";
import { dll, type Handle } from "../../../os/win32/dll.ts";
import type { Point } from "../../ui.ts";
import { guid, integerVariant, method, objectFrom } from "./com.ts";
import { keyboardFacts } from "./front-window.ts";
import { POINT } from "./memory.ts";
import { send } from "./send.ts";
import { setThreadDpiAwareness, user32, WM } from "./user32.ts";

const CARET_OBJECT = -8;
const ITSELF = 0;
const IACCESSIBLE = guid("618736e0-3c3d-11cf-810c-00aa00389b71");

const clientToScreen = user32("int ClientToScreen(intptr window, void *point)");
const dpiAwarenessOf = user32<Handle>("intptr GetWindowDpiAwarenessContext(intptr window)");
const toRealPixels = user32(
  "int LogicalToPhysicalPointForPerMonitorDPI(intptr window, void *point)",
);
const accessibleObjectFrom = dll("oleacc")(
  "int AccessibleObjectFromWindow(intptr window, int which, void *face, _Out_ void **object)",
);
/** A `VARIANT` that is passed by value goes by its address on x64. */
const accLocation = method(
  22,
  "_Out_ int *x, _Out_ int *y, _Out_ int *width, _Out_ int *height, void *child",
);

/** An app that Windows stretches counts in pixels of its own. */
function onScreen(window: Handle, place: Point): Point {
  const point = POINT.write(place);
  const ours = setThreadDpiAwareness(dpiAwarenessOf(window));
  clientToScreen(window, point);
  setThreadDpiAwareness(ours);
  toRealPixels(window, point);
  return POINT.read(point);
}

/** The caret that Windows itself draws for the app in front. */
export function systemCaret(): Rectangle | undefined {
  const { caret, left, top, bottom } = keyboardFacts();
  if (!caret || bottom <= top) return undefined;
  const { x, y } = onScreen(caret, { x: left, y: top });
  return { x, y, width: 0, height: onScreen(caret, { x: left, y: bottom }).y - y };
}

/** Chromium draws its own caret, and tells of it through MSAA. Call it inside `withObjects`. */
export function accessibleCaret(control: Handle): Rectangle | undefined {
  // MSAA has no time limit of its own.
  if (send(control, WM.null) === "hung") return undefined;
  const object = objectFrom((place) =>
    accessibleObjectFrom(control, CARET_OBJECT, IACCESSIBLE, place),
  );
  const places = [[0], [0], [0], [0]];
  if (!object || !accLocation(object, ...places, integerVariant(ITSELF))) return undefined;
  const [x = 0, y = 0, , height = 0] = places.flat();
  return height > 0 ? { x, y, width: 0, height } : undefined;
}
