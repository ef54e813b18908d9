import { MASK } from "../../linux/keysyms.ts";
import type { Watch } from "../protocol.ts";
import { type GObject, Meta, Shell, shell, type Undoing } from "./platform.ts";

type Stroke = Watch["strokes"][number];

const NAMES = {
  "<Shift>": MASK.shift,
  "<Control>": MASK.control,
  "<Alt>": MASK.alt,
  "<Super>": MASK.meta,
};
const NAMED_MODS = MASK.shift | MASK.control | MASK.alt | MASK.meta;

function acceleratorOf([keycode, mods]: Stroke): string {
  const names = Object.entries(NAMES).flatMap(([name, mask]) => (mods & mask ? name : []));
  return `${names.join("")}0x${keycode.toString(16).padStart(2, "0")}`;
}

/** Outside text fields no key is heard, so there the wanted ones are shortcuts of the Shell's. */
export class Shortcuts {
  readonly #main: GObject;
  readonly #grabbed = new Map<string, { action: number; stroke: Stroke }>();

  constructor(main: GObject, undoing: Undoing, onPress: (stroke: Stroke) => void) {
    this.#main = main;
    undoing.connect(shell.display, "accelerator-activated", (_display, pressed) => {
      for (const { action, stroke } of this.#grabbed.values())
        if (action === pressed) onPress(stroke);
    });
    undoing.add(() => this.want([]));
  }

  want(strokes: readonly Stroke[]): void {
    // In a text field the app must get a plain key that the host declines.
    const isTyping = Boolean(this.#main.inputMethod.currentFocus);
    const suits = ([, mods]: Stroke): boolean =>
      (mods & ~NAMED_MODS) === 0 && (!isTyping || (mods & ~MASK.shift) !== 0);
    const wanted = new Map(strokes.filter(suits).map((stroke) => [acceleratorOf(stroke), stroke]));
    for (const [accelerator, { action }] of this.#grabbed) {
      if (wanted.has(accelerator)) continue;
      this.#grabbed.delete(accelerator);
      if (action === Meta.KeyBindingAction.NONE) continue;
      this.#allow(action, Shell.ActionMode.NONE);
      shell.display.ungrab_accelerator(action);
    }
    for (const [accelerator, stroke] of wanted) {
      if (this.#grabbed.has(accelerator)) continue;
      const action = shell.display.grab_accelerator(accelerator, Meta.KeyBindingFlags.NONE);
      this.#grabbed.set(accelerator, { action, stroke });
      if (action !== Meta.KeyBindingAction.NONE) this.#allow(action, Shell.ActionMode.NORMAL);
    }
  }

  #allow(action: number, mode: number): void {
    this.#main.wm.allowKeybinding(Meta.external_binding_name_for_action(action), mode);
  }
}
