import type { Rectangle } from "../../../engine/input.ts";
import { type Point, type SurfaceInput, type SurfaceKind, WHEEL_NOTCH } from "../../ui.ts";
import type { Listener } from "../agent/compositor.ts";
import type { Frame } from "../protocol.ts";
import {
  Clutter,
  Cogl,
  GLib,
  type GObject,
  Meta,
  pause,
  Shell,
  shell,
  St,
  type Undoing,
} from "./platform.ts";

const SECONDARY_BUTTON = 3;
const ANY_BUTTON = Clutter.ModifierType.BUTTON1_MASK | Clutter.ModifierType.BUTTON3_MASK;
const POINTER_POLL_MS = 15;

interface Panel {
  actor: GObject;
  density: number;
  pressedAt?: Point;
  grab?: GObject;
}

function imageOf({ width, height, pixels }: Frame): GObject {
  const image = St.ImageContent.new_with_preferred_size(width, height);
  const picture = [
    new GLib.Bytes(pixels),
    Cogl.PixelFormat.RGBA_8888_PRE,
    width,
    height,
    width * 4,
  ];
  // Since GNOME 48 it takes the context first.
  const context =
    image.set_bytes.length > picture.length
      ? [shell.stage.context.get_backend().get_cogl_context()]
      : [];
  image.set_bytes(...context, ...picture);
  return image;
}

/** A full-screen window is otherwise shown without anything that lies above it. */
function drawAboveAll(isWanted: boolean): void {
  const method = isWanted ? "disable_unredirect" : "enable_unredirect";
  if (shell.compositor?.[method]) shell.compositor[method]();
  else Meta[`${method}_for_display`](shell.display);
}

/** Waits, for this long at most, until no button is down. */
export async function pointerAtRest(patience: number): Promise<Rectangle | undefined> {
  for (let waited = 0; waited <= patience; waited += POINTER_POLL_MS) {
    const [x, y, state] = shell.get_pointer();
    if ((state & ANY_BUTTON) === 0) return { x, y, width: 0, height: 0 };
    await pause(POINTER_POLL_MS);
  }
  return undefined;
}

/** The panels, as actors of the Shell's. */
export class Panels {
  readonly #main: GObject;
  readonly #listener: Listener;
  readonly #panels = new Map<SurfaceKind, Panel>();

  constructor(main: GObject, listener: Listener, undoing: Undoing) {
    this.#main = main;
    this.#listener = listener;
    undoing.connect(main.layoutManager, "monitors-changed", () => this.#tellScreens());
    undoing.connect(shell.display, "workareas-changed", () => this.#tellScreens());
    undoing.add(() => [...this.#panels.keys()].forEach(this.hide));
    this.#tellScreens();
  }

  readonly show = (frame: Frame): void => {
    const { kind, bounds, width } = frame;
    const panel = this.#panels.get(kind) ?? this.#create(kind);
    panel.density = width / bounds.width;
    panel.actor.set({ ...bounds, content: imageOf(frame) });
  };

  readonly hide = (kind: SurfaceKind): void => {
    const panel = this.#panels.get(kind);
    if (!panel) return;
    this.#panels.delete(kind);
    if (panel.grab) this.#main.popModal(panel.grab);
    // Its pixels would otherwise wait for the Shell's next collection of garbage.
    const image = panel.actor.content;
    panel.actor.destroy();
    image?.run_dispose();
    drawAboveAll(false);
  };

  #create(kind: SurfaceKind): Panel {
    const panel: Panel = { actor: new Clutter.Actor({ reactive: true }), density: 1 };
    this.#panels.set(kind, panel);
    this.#main.layoutManager.addTopChrome(panel.actor);
    drawAboveAll(true);
    panel.actor.connect("event", (_actor: GObject, event: GObject) => {
      const input = this.#inputOf(panel, event);
      if (input) this.#listener.onNews({ type: "surface", kind, input });
      return event.type() !== Clutter.EventType.ENTER && event.type() !== Clutter.EventType.LEAVE;
    });
    // Outside a text field, keys are heard only if the Shell has the keyboard.
    if (kind === "palette" && !this.#main.inputMethod.currentFocus) {
      panel.grab = this.#main.pushModal(panel.actor, { actionMode: Shell.ActionMode.POPUP });
    }
    return panel;
  }

  #inputOf(panel: Panel, event: GObject): SurfaceInput | undefined {
    const { EventType } = Clutter;
    const type = event.type();
    if (type === EventType.KEY_PRESS || type === EventType.KEY_RELEASE)
      return void this.#onKey(event);
    const { actor, density } = panel;
    const [x, y] = event.get_coords();
    const at = { x: (x - actor.x) * density, y: (y - actor.y) * density };
    if (type === EventType.MOTION) return { type: "hover", at };
    if (type === EventType.LEAVE) return { type: "hover", at: undefined };
    if (type === EventType.BUTTON_PRESS) {
      panel.pressedAt = at;
      return panel.grab && !actor.get_allocation_box().contains(x, y)
        ? { type: "dismiss" }
        : undefined;
    }
    if (type === EventType.BUTTON_RELEASE) {
      return {
        type: "click",
        from: panel.pressedAt,
        at,
        secondary: event.get_button() === SECONDARY_BUTTON,
      };
    }
    const isSmoothScroll =
      type === EventType.SCROLL && event.get_scroll_direction() === Clutter.ScrollDirection.SMOOTH;
    return isSmoothScroll
      ? { type: "wheel", at, distance: event.get_scroll_delta()[1] * WHEEL_NOTCH }
      : undefined;
  }

  #onKey(event: GObject): void {
    if (event.get_flags() & Clutter.EventFlags.FLAG_REPEATED) return;
    this.#listener.onKey({
      keycode: event.get_key_code(),
      mods: event.get_state() & 0xff,
      keysym: event.get_key_symbol(),
      isDown: event.type() === Clutter.EventType.KEY_PRESS,
    });
  }

  /** The Shell counts either in scaled units, or in pixels with one scale for its own parts. */
  #tellScreens(): void {
    const { layoutManager } = this.#main;
    const scale = St.ThemeContext.get_for_stage(shell.stage).scale_factor;
    const screens = layoutManager.monitors.map(({ index }: GObject) => {
      const { x, y, width, height } = layoutManager.getWorkAreaForMonitor(index);
      return {
        x,
        y,
        width,
        height,
        density: Math.max(1, shell.display.get_monitor_scale(index) / scale),
      };
    });
    this.#listener.onNews({ type: "screens", screens, scale });
  }
}
