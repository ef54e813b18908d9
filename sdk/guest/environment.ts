import type { RichText } from "../api/common.ts";
import type { Config, Projects } from "../api/config.ts";
import type { Clipboard, Desktop } from "../api/desktop.ts";
import type { Options, Ui } from "../api/ui.ts";
import type { Bridge } from "../protocol/bridge.ts";
import { Handlers, Listeners } from "./handlers.ts";

export function asRichText(content: string | RichText): RichText {
  return typeof content === "string" ? { text: content } : content;
}

export function createOptions(bridge: Bridge): Options {
  const listeners = new Listeners();
  const suggesters = new Handlers<() => Promise<readonly string[]>>("option's suggestions");

  bridge.handle("options.changed", () => listeners.call());
  bridge.handle("options.suggest", async ({ id }) => (await suggesters.find(id)?.()) ?? []);

  return {
    all: () => bridge.call("options.all", undefined),
    set: (id, value) => bridge.call("options.set", { id, value }),
    suggest: (id, provider) => suggesters.add(id, provider),
    onChange: (listener) => listeners.add(listener),
  };
}

export function createUi(bridge: Bridge): Ui {
  return {
    notify: (message, severity = "info") => bridge.call("ui.notify", { message, severity }),
    prompt: (form) => bridge.call("ui.prompt", form),
    confirm: (question) => bridge.call("ui.confirm", question),
    openWindow: (page) => bridge.call("ui.openWindow", { page }),
    openPalette: () => bridge.call("ui.openPalette", undefined),
    placePopup: (placements) => bridge.call("ui.placePopup", { placements }),
    setProblems: (group, problems) => bridge.call("ui.setProblems", { group, problems }),
  };
}

export function createConfig(bridge: Bridge): Config {
  const listeners = new Listeners();

  bridge.handle("config.changed", () => listeners.call());

  return {
    get: (key) => bridge.call("config.get", { key }),
    getText: (key) => bridge.call("config.getText", { key }),
    settings: () => bridge.call("config.settings", undefined),
    edit: (edits) => bridge.call("config.edit", { edits }),
    report: (key, problems) => bridge.call("config.report", { key, problems }),
    onChange: (listener) => listeners.add(listener),
  };
}

export function createProjects(bridge: Bridge): Projects {
  return {
    current: () => bridge.call("projects.current", undefined),
    checkTrust: (commands) => bridge.call("projects.checkTrust", { commands }),
  };
}

export function createClipboard(bridge: Bridge): Clipboard {
  return {
    read: () => bridge.call("clipboard.read", undefined),
    write: (content) => bridge.call("clipboard.write", asRichText(content)),
  };
}

export function createDesktop(bridge: Bridge): Desktop {
  return {
    paste: (content) => bridge.call("desktop.paste", asRichText(content)),
    show: (text) => bridge.call("desktop.show", { text }),
    open: (url) => bridge.call("desktop.open", { url }),
    pressKeys: (combos) => bridge.call("desktop.pressKeys", { combos }),
    readField: () => bridge.call("desktop.readField", undefined),
    replaceField: (text) => bridge.call("desktop.replaceField", { text }),
  };
}
