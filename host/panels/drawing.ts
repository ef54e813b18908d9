import type { Part, Point } from "../desktop/ui.ts";
import { contains, type Rectangle } from "../engine/input.ts";

export interface Font {
  size: number;
  weight: number;
  isItalic?: boolean | undefined;
  isMono?: boolean | undefined;
}

export interface IconShape {
  type: "icon";
  bounds: Rectangle;
  specifier: string;
  /** Its initials stand for an icon that cannot be drawn. */
  title: string;
  color: string;
  /** The colour that it stands on. */
  ground: string;
}

/** One entry of a draw list, in a layout's units. */
export type Shape =
  | { type: "box"; bounds: Rectangle; color: string; radius: number; isOutline?: boolean }
  /** A stretch in one direction. `at` is its left end, halfway up its capitals. */
  | { type: "text"; at: Point; text: string; font: Font; color: string; isRtl: boolean }
  | IconShape
  | { type: "spinner"; bounds: Rectangle; color: string; track: string }
  | { type: "clip"; bounds: Rectangle; shapes: readonly Shape[] };

/** What a panel remembers while it is on show. The engine knows none of it. */
export interface PanelState {
  /** The id of the region under a pointer that has moved. */
  hovered?: string | undefined;
  /** How far each region has been scrolled, by its id. */
  scrolled?: Readonly<Record<string, number>>;
  choosesProject?: boolean;
}

export interface Reaction<Gesture> {
  gesture?: Gesture | undefined;
  state?: PanelState;
}

/** A hit box. Of those under the pointer, the innermost that can react does. */
export interface Region<Gesture> extends Part {
  id?: string;
  tooltip?: string | undefined;
  onClick?: ((click: { x: number; secondary: boolean }) => Reaction<Gesture>) | undefined;
  onWheel?: ((distance: number) => Reaction<Gesture>) | undefined;
  parts?: readonly Region<Gesture>[];
}

/** A panel, laid out. */
export interface Drawing<Gesture> {
  width: number;
  height: number;
  cornerRadius: number;
  isGlass: boolean;
  shapes: readonly Shape[];
  regions: readonly Region<Gesture>[];
  spoken: string;
  caret?: Rectangle | undefined;
  /** The id of the region that the keyboard is on, whose tooltip shows at once. */
  focused?: string | undefined;
}

/** Each region and all those inside it, outermost first. */
export function allRegions<Gesture>(regions: readonly Region<Gesture>[]): Region<Gesture>[] {
  return regions.flatMap((region) => [region, ...allRegions(region.parts ?? [])]);
}

export function regionsAt<Gesture>(drawing: Drawing<Gesture>, point: Point): Region<Gesture>[] {
  return allRegions(drawing.regions).filter(({ bounds }) => contains(bounds, point));
}

export function hasSpinner(shapes: readonly Shape[]): boolean {
  return shapes.some(
    (shape) => shape.type === "spinner" || (shape.type === "clip" && hasSpinner(shape.shapes)),
  );
}
