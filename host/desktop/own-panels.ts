interface Point {
  x: number;
  y: number;
}

/** The title of the windows around the popup, the bar and the prompts on macOS. */
export const PANEL_TITLE = "Tabext panel";

/**
 * On macOS our panels never bring their app to the front, so the system does not say when a key or
 * a click is meant for one. The window shell writes that down here, and the desktop reads it.
 */
export const ownPanels = {
  hasKeyboard: false,
  shown: new Map<string, Point & { width: number; height: number }>(),

  covers(point: Point): boolean {
    return [...ownPanels.shown.values()].some(
      ({ x, y, width, height }) =>
        point.x >= x && point.x < x + width && point.y >= y && point.y < y + height,
    );
  },
};
