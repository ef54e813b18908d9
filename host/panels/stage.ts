import { Emitter } from "../base/emitter.ts";
import type { PanelKind } from "../desktop/ui.ts";
import type { Panel, PanelGesture } from "./contents.ts";

/** Where panels appear: in windows of their own, or inside a browser tab. */
export interface Stage {
  readonly available: boolean;
  readonly gestures: Emitter<PanelGesture>;
  /** Shows or updates the panel of this kind. */
  show(panel: Panel): void;
  /** Resolves once it has gone, and with it its hold on the keyboard. */
  hide(kind: PanelKind): Promise<void>;
}

/** For a desktop on which we can have no windows. */
export const NO_STAGE: Stage = {
  available: false,
  gestures: new Emitter(),
  show: () => undefined,
  hide: async () => undefined,
};
