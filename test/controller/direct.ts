import { onTestFinished } from "vitest";
import { openHost } from "../../host/app/host.ts";
import { Emitter } from "../../host/base/emitter.ts";
import { atTerminal } from "../../host/cli/terminal.ts";
import { HotkeyTable } from "../../host/contributions/hotkeys.ts";
import { Controller } from "../../host/controller/controller.ts";
import { PlaygroundDesktop } from "../../host/desktop/playground/playground-desktop.ts";
import { keyCombo } from "../../host/engine/input.ts";
import { loadPackage } from "../../host/packages/load.ts";
import { testUser } from "../support/user.ts";

const NAMED_KEYS = { "⇥": "Tab", "⏎": "Enter", "⌫": "Backspace", "↓": "Down", "⎋": "Escape" };

/** Notes what is on show, with the functions that a click would call. */
function recordingPresenter(shown) {
  return {
    available: true,
    canAsk: true,
    expectForm() {},
    showPalette: (view, act) => (shown.palette = { view, act }),
    hidePalette: async () => (shown.palette = undefined),
    notify: (notice) => shown.notices.push(notice),
    showPopup: (view, _anchor, click) => (shown.popup = { view, click }),
    hidePopup: () => (shown.popup = undefined),
    showBar: (view, _anchor, click) => (shown.bar = { view, click }),
    hideBar: () => (shown.bar = undefined),
    showProgress(title, _anchor, cancel) {
      shown.progress = { title, cancel };
      return () => (shown.progress = undefined);
    },
    prompt: (form) => new Promise((answer) => (shown.form = { ...form, answer })),
  };
}

/** A controller in this process, with real extensions, on a playground whose page is a string. */
export async function directController({ config = {}, files } = {}) {
  const user = testUser({ "config.json": config });
  const host = await openHost(atTerminal({ home: user.home, quiet: true, resident: true }));
  onTestFinished(() => host.close());
  if (files)
    await host.registry.adopt(await loadPackage(user.folder("own", files)), user.folder("data"));
  await host.catalog.loadSteady();

  const field = { text: "", selection: "", grabbed: [] };
  function apply({ erase, steps }) {
    field.text = field.text.slice(0, field.text.length - (erase?.presses ?? 0));
    for (const { content, combo } of steps) {
      if (combo?.key === "Backspace") field.text = field.text.slice(0, -1);
      else field.text += content?.text ?? `<${combo.key}>`;
    }
  }
  const desktop = new PlaygroundDesktop((command) => {
    if (command.type === "edit") apply(command.edit);
    if (command.type === "intercept") field.grabbed = command.keys;
    if (command.type !== "describe") return;
    const state = { ...field, caret: { x: 0, y: 0, width: 0, height: 10 } };
    setImmediate(() => desktop.receive({ type: "state", id: command.id, state }));
  });

  const shown = { notices: [] };
  const presenter = recordingPresenter(shown);
  const pause = { paused: false, changed: new Emitter() };
  const hotkeys = new HotkeyTable(host.registry, host.configuration, host.problems);
  const controller = new Controller({ ...host, hotkeys, pause }, desktop, presenter);
  await controller.start();
  onTestFinished(() => controller.stop());
  desktop.receive({ type: "focus", focused: true });

  /** Resolves once the controller has had the report. */
  function report(what) {
    const handled = new Promise((resolve) => {
      controller.dispatch = (event) => {
        const isUsed = Controller.prototype.dispatch.call(controller, event);
        if (event.input?.type === what.type) setImmediate(resolve);
        return isUsed;
      };
    });
    desktop.receive({ ...what, applied: false });
    return handled;
  }
  const press = (key, modifiers) => report({ type: "key", combo: keyCombo(key, modifiers) });

  return {
    user,
    host,
    desktop,
    presenter,
    field,
    shown,
    press,
    /** In no window of this desktop. */
    click: () => controller.dispatch({ type: "input", input: { type: "click", window: null } }),
    setFocused: (focused) => report({ type: "focus", focused }),
    async type(keys) {
      for (const text of keys)
        await (NAMED_KEYS[text] ? press(NAMED_KEYS[text]) : report({ type: "text", text }));
    },
    setPaused(paused) {
      pause.paused = paused;
      pause.changed.emit();
    },
    /** The grabbed keys that are no hotkeys. */
    grabbed: () =>
      field.grabbed.filter(({ control, meta }) => !control && !meta).map(({ key }) => key),
  };
}
