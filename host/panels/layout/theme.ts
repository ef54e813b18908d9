import type { Severity } from "@tabext/sdk";
import type { PopupStyle } from "../../engine/popup/view.ts";

/** The same as the pages' `tokens.css`, which a test holds them to. */
export const LIGHT = {
  isDark: false,
  background: "#ffffff",
  raised: "#ffffff",
  border: "#e3e3e8",
  borderStrong: "#c9c9d1",
  hover: "rgb(20 20 40 / 4.5%)",
  selected: "rgb(20 20 40 / 8%)",
  text: "#1b1b21",
  muted: "#5c5c68",
  accent: "#5746d9",
  accentFill: "#5f4ee3",
  accentSoft: "#eeecfd",
  onAccent: "#ffffff",
  success: "#14703c",
  warning: "#8f4d00",
  warningSoft: "#fdf1dc",
  danger: "#bb2430",
  dangerSoft: "#fdebec",
};

export type Theme = typeof LIGHT;

export const DARK: Theme = {
  isDark: true,
  background: "#19191d",
  raised: "#28282e",
  border: "#303038",
  borderStrong: "#484852",
  hover: "rgb(255 255 255 / 4.5%)",
  selected: "rgb(255 255 255 / 9%)",
  text: "#f0f0f4",
  muted: "#a9a9b5",
  accent: "#b0a6ff",
  accentFill: "#6655e8",
  accentSoft: "#2b2750",
  onAccent: "#ffffff",
  success: "#66d494",
  warning: "#f3bb5f",
  warningSoft: "#382c16",
  danger: "#ff9096",
  dangerSoft: "#3e1f22",
};

export const RADIUS = { small: 5, medium: 7, panel: 12 };
/** Of every panel but the popup, whose size is a setting. */
export const FONT_SIZE = 13.5;

export const SEVERITY_ICONS: Record<Severity, string> = {
  info: "lucide:info",
  success: "lucide:circle-check",
  warning: "lucide:triangle-alert",
  error: "lucide:circle-alert",
};

export function withOpacity(hexColor: string, opacity: number): string {
  const alpha = Math.round(opacity * 255);
  return hexColor + alpha.toString(16).padStart(2, "0");
}

const DEGREES_PER_HUE = 30;

/** A badge keeps its hue from one popup to the next. */
function hueOf(badge: string): number {
  const letters = Array.from(badge);
  const degrees = letters.reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 360, 250);
  return degrees - (degrees % DEGREES_PER_HUE) + 10;
}

/** The colours of a row's badge and icon. The minimal palette has none. */
export function tintOf(
  badge: string,
  palette: PopupStyle["badgePalette"],
  theme: Theme,
): { ground: string; ink: string } | undefined {
  if (palette === "minimal") return undefined;
  const hue = hueOf(badge);
  if (palette === "saturated") return { ground: `oklch(50% 0.17 ${hue})`, ink: "#ffffff" };
  return theme.isDark
    ? { ground: `hsl(${hue} 30% 22%)`, ink: `hsl(${hue} 80% 83%)` }
    : { ground: `hsl(${hue} 75% 92%)`, ink: `hsl(${hue} 60% 25%)` };
}
