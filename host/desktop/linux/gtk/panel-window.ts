import Cairo from "cairo";
import type { Rectangle } from "../../../engine/input.ts";
import type { PanelKind } from "../../ui.ts";
import { pageZoom } from "./display.ts";
import { Gdk, giveKeyboard, type GObject, Gtk, report } from "./toolkit.ts";
import { createWebView } from "./web-view.ts";

/** As the pages draw it. */
const CORNER_RADIUS = 12;
const GLASS_OPACITY = 0.96;

let firstView: GObject;

function roundedRegion(width: number, height: number): GObject {
  const radius = Math.round(CORNER_RADIUS * pageZoom());
  const region = new Cairo.Region();
  for (let y = 0; y <= radius; y++) {
    const rise = Math.max(0, radius - y - 0.5);
    const x = Math.round(radius - Math.sqrt(radius ** 2 - rise ** 2));
    region.unionRectangle({ x, y, width: width - 2 * x, height: Math.max(0, height - 2 * y) });
  }
  return region;
}

/** A window without a frame around one panel's page. All of them share a web process. */
export class PanelWindow {
  readonly #window: GObject;
  readonly #focusable: boolean;
  /**
   * The popup and the bar are hidden behind GTK's back, so that WebKit paints them ready for next
   * time. Else each would open as it was left, and be right only a frame later.
   */
  readonly #paintsWhileHidden: boolean;
  #shape: string | undefined;

  constructor(panel: PanelKind, url: string, focusable: boolean) {
    const window = new Gtk.Window({
      type: focusable ? Gtk.WindowType.TOPLEVEL : Gtk.WindowType.POPUP,
      type_hint: focusable ? Gdk.WindowTypeHint.DIALOG : Gdk.WindowTypeHint.POPUP_MENU,
      title: `Tabext ${panel}`,
      decorated: false,
      app_paintable: true,
      skip_taskbar_hint: true,
      default_width: 760,
      default_height: 360,
    });
    this.#window = window;
    this.#focusable = focusable;
    this.#paintsWhileHidden = panel === "popup" || panel === "bar";
    window.set_keep_above(true);

    const view = createWebView(url, firstView);
    firstView ??= view;
    view.connect("context-menu", () => !focusable);
    // The host starts us afresh, and shows again what was on show.
    view.connect("web-process-terminated", () => Gtk.main_quit());
    window.add(view);
    view.show();
    window.realize();

    const dismiss = (): void => report({ type: "dismissed", panel });
    window.connect("delete-event", () => {
      dismiss();
      return Gdk.EVENT_STOP;
    });
    if (panel !== "palette") return;
    window.connect("notify::is-active", () => {
      if (window.visible && !window.is_active) dismiss();
    });
  }

  show(bounds: Rectangle, isGlass: boolean): void {
    const window = this.#window;
    const scale = window.get_scale_factor();
    const width = Math.ceil(bounds.width / scale);
    const height = Math.ceil(bounds.height / scale);
    window.resize(width, height);
    window.move(Math.floor(bounds.x / scale), Math.floor(bounds.y / scale));
    this.#roundCorners(width, height);
    window.set_opacity(isGlass ? GLASS_OPACITY : 1);
    if (window.visible) return this.#uncover();
    window.show();
    if (!this.#focusable) return;
    window.get_child().grab_focus();
    giveKeyboard(window);
  }

  hide(): void {
    if (this.#paintsWhileHidden) this.#window.get_window().hide();
    else this.#window.hide();
    if (this.#focusable) this.#window.get_display().sync();
  }

  /** GJS is slow to free a region, so one is made only for a new size. */
  #roundCorners(width: number, height: number): void {
    const shape = `${width} ${height} ${pageZoom()}`;
    if (shape === this.#shape) return;
    this.#shape = shape;
    this.#window.shape_combine_region(roundedRegion(width, height));
  }

  #uncover(): void {
    const surface = this.#window.get_window();
    if (!this.#paintsWhileHidden || surface.is_visible()) return;
    // GTK would put a change of size off until the window is on screen.
    this.#window.check_resize();
    surface.show();
  }
}
