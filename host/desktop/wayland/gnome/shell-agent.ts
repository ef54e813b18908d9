// The agent as an extension of GNOME Shell. `tabext setup` puts the few lines around it that each
// release of the Shell wants.
import type { Rectangle } from "../../../engine/input.ts";
import { Agent } from "../agent/agent.ts";
import type { Compositor, Listener } from "../agent/compositor.ts";
import type { Abilities, Formats } from "../protocol.ts";
import { hookKeys } from "./key-hook.ts";
import { KeyQueue } from "./key-queue.ts";
import { Panels, pointerAtRest } from "./panels.ts";
import { Clutter, type GObject, shell, Undoing } from "./platform.ts";
import { Selections } from "./selections.ts";
import { listen, readSecret } from "./server.ts";
import { Shortcuts } from "./shortcuts.ts";
import { currentMods, VirtualKeyboard } from "./virtual-keyboard.ts";
import { activate, followWindows } from "./windows.ts";

const ABILITIES: Abilities = {
  compositor: "gnome",
  keys: "text-fields",
  pressesKeys: true,
  hearsClicks: true,
  hasClipboard: true,
  hasPanels: true,
  knowsWindows: true,
};

/** The Shell switches the extension off for as long as the screen is locked. */
let clipboardAtLock: Formats | undefined;

/** No signal says that a field has gone, so this is asked before anything that depends on it. */
function tellField(inputMethod: GObject, listener: Listener): void {
  const { PASSWORD, TERMINAL } = Clutter.InputContentPurpose;
  const { content_purpose: purpose, content_hints: hints, currentFocus } = inputMethod;
  const isSecret =
    purpose === PASSWORD || (hints & Clutter.InputContentHintFlags.HIDDEN_TEXT) !== 0;
  listener.onNews({
    type: "field",
    field: currentFocus ? { isSecret, isTerminal: purpose === TERMINAL } : undefined,
  });
}

/** Modules of the Shell's own. */
interface ShellModules {
  main: GObject;
  config: GObject;
}

function gnomeCompositor(
  { main, config }: ShellModules,
  listener: Listener,
  undoing: Undoing,
): Compositor {
  const { inputMethod } = main;
  const refreshField = (): void => tellField(inputMethod, listener);
  const virtual = new VirtualKeyboard();
  const queue = new KeyQueue(inputMethod, virtual, config.PACKAGE_VERSION);
  hookKeys({ main, listener, queue, virtual, undoing, beforeKey: refreshField });
  followWindows(listener, undoing);
  const { show, hide } = new Panels(main, listener, undoing);
  const selections = new Selections(listener, undoing);
  const { read, offer } = selections;
  const formats = clipboardAtLock;
  clipboardAtLock = undefined;
  if (formats)
    Promise.resolve(offer({ selection: "clipboard", formats, isReturn: false })).catch(() => {});
  undoing.add(() => (clipboardAtLock = main.sessionMode.isLocked ? selections.kept : undefined));
  const shortcuts = new Shortcuts(main, undoing, ([keycode, mods]) => {
    refreshField();
    for (const isDown of [true, false]) listener.onKey({ keycode, mods, isDown });
  });

  let caret: Rectangle | undefined;
  undoing.connect(inputMethod, "cursor-location-changed", (_inputMethod, { origin, size }) => {
    caret = {
      x: Math.round(origin.x),
      y: Math.round(origin.y),
      width: 0,
      height: Math.round(size.height),
    };
  });
  undoing.connect(shell.display, "notify::focus-window", () => (caret = undefined));
  undoing.connect(inputMethod, "notify::content-purpose", refreshField);
  undoing.connect(inputMethod, "notify::content-hints", refreshField);

  return {
    abilities: ABILITIES,
    output: queue,
    show,
    hide,
    read,
    offer,
    watch(watch) {
      if (watch?.modifierKeys.length) virtual.modifierKeys = new Map(watch.modifierKeys);
      shortcuts.want(watch?.strokes ?? []);
    },
    commit: (text) => queue.commit(text),
    caret: () => (inputMethod.currentFocus && caret?.height ? caret : undefined),
    pointer: (patience) => pointerAtRest(patience).finally(refreshField),
    modifiers: currentMods,
    activate: (id) => activate(main, id),
  };
}

export function createExtension(modules: ShellModules): { enable(): void; disable(): void } {
  const undoing = new Undoing();
  function start(): void {
    const agent = new Agent({ readSecret });
    agent.serve(gnomeCompositor(modules, agent, undoing));
    listen(agent, undoing);
    undoing.add(() => {
      if (modules.main.sessionMode.isLocked) agent.onNews({ type: "locking" });
      agent.stop();
    });
  }
  return {
    enable() {
      try {
        start();
      } catch (error) {
        undoing.run();
        throw error;
      }
    },
    disable: () => undoing.run(),
  };
}
