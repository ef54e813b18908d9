import { messageOf } from "@tabext/sdk";
import { isDeepStrictEqual } from "node:util";
import { Emitter } from "../base/emitter.ts";
import type { PaletteGesture } from "../controller/presenter.ts";
import { loadSkia } from "../desktop/skia.ts";
import type { SurfaceInput, SurfaceKind, Surfaces } from "../desktop/ui.ts";
import type { Rectangle } from "../engine/input.ts";
import type { PopupStyle } from "../engine/popup/view.ts";
import type { PanelContents, PanelGestures, PaintedKind, Placement } from "./contents.ts";
import type { Drawing } from "./drawing.ts";
import type { IconStore } from "./icons/icon-store.ts";
import { layOutBar } from "./layout/bar.ts";
import { layOutNotices, layOutProgress, layOutTooltip } from "./layout/notices.ts";
import { layOutPalette, layOutPopup } from "./layout/popup.ts";
import type { Setting } from "./layout/sheet.ts";
import { Painter } from "./paint/painter.ts";
import { type Easel, PaintedPanel, type Tooltip } from "./painted-panel.ts";
import { rehearsalView } from "./rehearsal.ts";

const TOOLTIP_AFTER_MS = 400;

type Layouts = {
  [Kind in PaintedKind]: (
    content: PanelContents[Kind],
    setting: Setting,
  ) => Drawing<PanelGestures[Kind]>;
};

const LAYOUTS: Layouts = {
  popup: layOutPopup,
  palette: layOutPalette,
  bar: layOutBar,
  notices: layOutNotices,
  progress: layOutProgress,
};

/** Paints the popup, the palette, the bar and notices on one desktop's or one tab's surfaces. */
export class PaintedStage {
  /** Says why the painter could not be loaded. */
  readonly failed = new Emitter<string>();
  readonly #easel: Easel;
  readonly #icons: IconStore;
  readonly #panels: { [Kind in PaintedKind]: PaintedPanel<PanelGestures[Kind]> };
  readonly #tooltip: PaintedPanel<never>;
  #onPaletteInput: ((gesture: PaletteGesture) => void) | undefined;
  #tooltipDue: { tooltip: Tooltip; timer?: NodeJS.Timeout } | undefined;
  #dialogBounds: Rectangle | undefined;
  #loading: Promise<void> | undefined;
  #hasFailed = false;

  constructor(surfaces: Surfaces, icons: IconStore) {
    const easel: Easel = { surfaces, painter: undefined, appearance: undefined };
    const arrange = (): void => this.#arrange();
    this.#easel = easel;
    this.#icons = icons;
    this.#tooltip = new PaintedPanel("tooltip", easel);
    this.#panels = {
      popup: new PaintedPanel("popup", easel, arrange),
      palette: new PaintedPanel("palette", easel, arrange),
      bar: new PaintedPanel("bar", easel, arrange),
      notices: new PaintedPanel("notices", easel, arrange),
      progress: new PaintedPanel("progress", easel, arrange),
    };
    surfaces.changed.on(() => this.#drawAll());
    surfaces.input.on(({ kind, input }) => this.#hear(kind, input));
  }

  get available(): boolean {
    return this.#easel.surfaces.available && !this.#hasFailed;
  }

  /** Loads the painter, so that the first panel need not wait for it. */
  prepare(): Promise<void> {
    this.#loading ??= loadSkia().then(
      (skia) => {
        this.#easel.painter = new Painter(skia, this.#icons);
        this.#easel.painter.glyphs.arrived.on(() => this.#drawAll());
        this.#drawAll();
      },
      (error: unknown) => {
        this.#hasFailed = true;
        this.#onPaletteInput?.({ type: "dismiss" });
        this.failed.emit(messageOf(error));
      },
    );
    return this.#loading;
  }

  /** The same, and then goes through painting a popup of this style. */
  async rehearse(style: PopupStyle): Promise<void> {
    await this.prepare();
    this.#panels.popup.rehearse((setting) => layOutPopup(rehearsalView(style), setting));
  }

  setAppearance(appearance: Easel["appearance"]): void {
    this.#easel.appearance = appearance;
    this.#drawAll();
  }

  /** Shows or updates the panel of this kind. */
  show<Kind extends PaintedKind>(
    kind: Kind,
    content: PanelContents[Kind],
    placement: Placement,
    onGesture: (gesture: PanelGestures[Kind]) => void,
  ): void {
    void this.prepare();
    if (kind === "palette") this.#onPaletteInput = onGesture as (gesture: PaletteGesture) => void;
    const layOut = (setting: Setting): Drawing<PanelGestures[Kind]> =>
      LAYOUTS[kind](content, setting);
    this.#panels[kind].show({ layOut, placement, onGesture });
  }

  /** Resolves once it has gone, and with it its hold on the keyboard. */
  hide(kind: PaintedKind): Promise<void> {
    if (kind === "palette") this.#onPaletteInput = undefined;
    return this.#panels[kind].hide();
  }

  /** Notices lie above every other window, so they wait while they would cover a dialog. */
  keepClear(dialog: Rectangle | undefined): void {
    this.#dialogBounds = dialog;
    this.#arrange();
  }

  #drawAll(): void {
    for (const panel of [...Object.values(this.#panels), this.#tooltip]) panel.draw();
  }

  #hear(kind: SurfaceKind, input: SurfaceInput): void {
    if (kind === "tooltip") return;
    if (input.type === "hover" || input.type === "click" || input.type === "wheel") {
      this.#panels[kind].point(input);
    } else if (kind === "palette") {
      this.#onPaletteInput?.(input);
    }
  }

  #arrange(): void {
    const { palette, notices } = this.#panels;
    const panels = Object.values(this.#panels);
    notices.avoid([palette.bounds, this.#dialogBounds].filter((bounds) => bounds !== undefined));
    this.#showTooltip(panels.map(({ tooltip }) => tooltip).find(Boolean));
  }

  #showTooltip(tooltip: Tooltip | undefined): void {
    if (isDeepStrictEqual(tooltip, this.#tooltipDue?.tooltip)) return;
    clearTimeout(this.#tooltipDue?.timer);
    this.#tooltipDue = tooltip && { tooltip };
    if (!tooltip || !this.#tooltipDue) return void this.#tooltip.hide();
    const show = (): void =>
      this.#tooltip.show({
        layOut: (setting) => layOutTooltip(tooltip.text, setting),
        placement: { position: "above", anchor: tooltip.anchor },
      });
    if (tooltip.isWanted || this.#tooltip.bounds) show();
    else this.#tooltipDue.timer = setTimeout(show, TOOLTIP_AFTER_MS).unref();
  }
}
