import type { RichText } from "../api/common.ts";
import type { Tabext } from "../api/tabext.ts";
import type { Bridge } from "../protocol/index.ts";
import { Handlers, Listeners } from "./handlers.ts";

type Environment = Pick<Tabext, "options" | "ui" | "config" | "projects" | "clipboard" | "desktop">;

export function asRichText(content: string | RichText): RichText {
  return typeof content === "string" ? { text: content } : content;
}

export function createEnvironment(bridge: Bridge): Environment {
  const optionListeners = new Listeners();
  const configListeners = new Listeners();
  const suggesters = new Handlers<() => Promise<readonly string[]>>("option's suggestions");

  bridge.handle("options.changed", () => optionListeners.call());
  bridge.handle("options.suggest", async ({ id }) => (await suggesters.find(id)?.()) ?? []);
  bridge.handle("config.changed", () => configListeners.call());

  return {
    options: {
      all: () => bridge.call("options.all", undefined),
      set: (id, value) => bridge.call("options.set", { id, value }),
      suggest: (id, provider) => suggesters.add(id, provider),
      onChange: (listener) => optionListeners.add(listener),
    },
    ui: {
      notify: (message, severity = "info") => bridge.call("ui.notify", { message, severity }),
      prompt: (form) => bridge.call("ui.prompt", form),
      confirm: (question) => bridge.call("ui.confirm", question),
      openWindow: (page) => bridge.call("ui.openWindow", { page }),
      openPalette: () => bridge.call("ui.openPalette", undefined),
      placePopup: (placements) => bridge.call("ui.placePopup", { placements }),
      setProblems: (group, problems) => bridge.call("ui.setProblems", { group, problems }),
    },
    config: {
      get: (key) => bridge.call("config.get", { key }),
      getText: (key) => bridge.call("config.getText", { key }),
      settings: () => bridge.call("config.settings", undefined),
      edit: (edits) => bridge.call("config.edit", { edits }),
      report: (key, problems) => bridge.call("config.report", { key, problems }),
      onChange: (listener) => configListeners.add(listener),
    },
    projects: {
      current: () => bridge.call("projects.current", undefined),
      checkTrust: (commands) => bridge.call("projects.checkTrust", { commands }),
    },
    clipboard: {
      read: () => bridge.call("clipboard.read", undefined),
      write: (content) => bridge.call("clipboard.write", asRichText(content)),
    },
    desktop: {
      paste: (content) => bridge.call("desktop.paste", asRichText(content)),
      show: (text) => bridge.call("desktop.show", { text }),
      open: (url) => bridge.call("desktop.open", { url }),
      pressKeys: (combos) => bridge.call("desktop.pressKeys", { combos }),
      readField: () => bridge.call("desktop.readField", undefined),
      replaceField: (text) => bridge.call("desktop.replaceField", { text }),
    },
  };
}
