import Cairo from "cairo";
import type { Rectangle } from "../../../engine/input.ts";
import type { PanelKind } from "../../ui.ts";
import { roundedRectangle } from "../rounded-rectangle.ts";
import { pageZoom } from "./display.ts";
import { Gdk, giveKeyboard, type GObject, Gtk, IS_WAYLAND, report } from "./toolkit.ts";
import { createWebView } from "./web-view.ts";

/** As the pages draw it. */
const CORNER_RADIUS = 12;

function roundedRegion(width: number, height: number): GObject {
  const radius = Math.round(CORNER_RADIUS * pageZoom());
  const region = new Cairo.Region();
  for (const part of roundedRectangle(width, height, radius)) region.unionRectangle(part);
  return region;
}

/** A window without a frame around the dialogs' page. */
export class DialogWindow {
  readonly #window: GObject;
  #shape: string | undefined;

  constructor(panel: PanelKind, url: string) {
    const window = new Gtk.Window({
      type_hint: Gdk.WindowTypeHint.DIALOG,
      title: `Tabext ${panel}`,
      decorated: false,
      app_paintable: true,
      skip_taskbar_hint: true,
      // A tiling compositor floats only a window of fixed size.
      ...(IS_WAYLAND ? { resizable: false } : { default_width: 760, default_height: 360 }),
    });
    this.#window = window;
    window.set_keep_above(true);

    const view = createWebView(url);
    // The host starts us afresh, and shows again what was on show.
    view.connect("web-process-terminated", () => Gtk.main_quit());
    window.add(view);
    view.show();
    window.realize();
    window.connect("delete-event", () => {
      report({ type: "dismissed", panel });
      return Gdk.EVENT_STOP;
    });
  }

  show(bounds: Rectangle): void {
    const window = this.#window;
    const scale = window.get_scale_factor();
    const width = Math.ceil(bounds.width / scale);
    const height = Math.ceil(bounds.height / scale);
    if (IS_WAYLAND) window.set_size_request(width, height);
    window.resize(width, height);
    window.move(Math.floor(bounds.x / scale), Math.floor(bounds.y / scale));
    this.#roundCorners(width, height);
    if (window.visible) return;
    window.show();
    window.get_child().grab_focus();
    giveKeyboard(window);
  }

  hide(): void {
    this.#window.hide();
    this.#window.get_display().sync();
  }

  /** GJS is slow to free a region, so one is made only for a new size. */
  #roundCorners(width: number, height: number): void {
    const shape = `${width} ${height} ${pageZoom()}`;
    if (shape === this.#shape) return;
    this.#shape = shape;
    this.#window.shape_combine_region(roundedRegion(width, height));
  }
}
