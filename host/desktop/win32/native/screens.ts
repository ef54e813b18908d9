import { dll, type Handle } from "../../../os/win32/dll.ts";
import type { Look } from "../protocol.ts";
import { callback, output, structure } from "./memory.ts";
import { userNumber } from "./registry.ts";
import { user32 } from "./user32.ts";

const USUAL_DPI = 96;
const EFFECTIVE_DPI = 0;
const PRIMARY = 0x1;
const THEME_KEY = String.raw`Software\Microsoft\Windows\CurrentVersion\Themes\Personalize`;

const MONITORINFO = structure({
  size: "uint",
  wholeLeft: "int",
  wholeTop: "int",
  wholeRight: "int",
  wholeBottom: "int",
  left: "int",
  top: "int",
  right: "int",
  bottom: "int",
  flags: "uint",
});

const enumMonitors = user32(
  "int EnumDisplayMonitors(intptr context, void *clip, void *each, intptr data)",
);
const getMonitorInfo = user32("int GetMonitorInfoW(intptr monitor, void *info)");
const getDpi = dll("shcore")(
  "int GetDpiForMonitor(intptr monitor, int kind, _Out_ uint *x, _Out_ uint *y)",
);

/** Gives the function that looks at the monitors: the part of each beside the taskbar, and its scale. */
export function lookReader(): () => Look {
  const handles: Handle[] = [];
  const collect = callback(
    "int EachMonitor(intptr monitor, intptr context, void *bounds, intptr data)",
    (monitor: Handle) => handles.push(monitor),
  );
  return () => {
    enumMonitors(0, null, collect, 0);
    const monitors = handles.splice(0).map((monitor) => {
      const info = MONITORINFO.write({ size: MONITORINFO.size });
      getMonitorInfo(monitor, info);
      const { left, top, right, bottom, flags } = MONITORINFO.read(info);
      const dpi = output((x) => getDpi(monitor, EFFECTIVE_DPI, x, [0])) || USUAL_DPI;
      const area = { x: left, y: top, width: right - left, height: bottom - top };
      return { area, scale: dpi / USUAL_DPI, rank: flags & PRIMARY };
    });
    monitors.sort((one, other) => other.rank - one.rank);
    const scales = monitors.map(({ scale }) => scale);
    return {
      screens: monitors.map(({ area }) => area),
      scale: scales[0] ?? 1,
      scales,
      isDark: userNumber(THEME_KEY, "AppsUseLightTheme") === 0,
    };
  };
}
