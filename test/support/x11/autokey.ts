import { join } from "node:path";
import { writeFiles } from "../home.ts";

const BY_ABBREVIATION = 1;

function phraseSettings(abbreviation, { pasted }) {
  return {
    type: "phrase",
    description: abbreviation,
    modes: [BY_ABBREVIATION],
    usageCount: 0,
    prompt: false,
    omitTrigger: false,
    matchCase: false,
    showInTrayMenu: false,
    abbreviation: {
      abbreviations: [abbreviation],
      backspace: true,
      ignoreCase: false,
      immediate: true,
      triggerInside: false,
      wordChars: "[\\w]",
    },
    hotkey: { modifiers: [], hotKey: null },
    filter: { regex: null, isRecursive: false },
    sendMode: pasted ? "<ctrl>+v" : "kb",
  };
}

/** Starts AutoKey with these snippets. It types short ones and pastes long ones, as Tabext does. */
export function startAutoKey(screen, snippets) {
  const files = {
    "autokey.json": {
      version: "0.95.10",
      settings: { isFirstRun: false, showTrayIcon: false },
      folders: [],
      userCodeDir: null,
      toggleServiceHotkey: { modifiers: [], hotKey: null, enabled: false },
      configHotkey: { modifiers: [], hotKey: null, enabled: false },
    },
  };
  for (const { key, abbreviation, expand } of snippets) {
    files[`data/Phrases/${key}.txt`] = expand;
    files[`data/Phrases/.${key}.json`] = phraseSettings(abbreviation, {
      pasted: expand.length > 64,
    });
  }
  writeFiles(join(screen.folder, ".config/autokey"), files);
  // Its X library insists on this file.
  writeFiles(screen.folder, { ".Xauthority": "" });
  return screen.launch("autokey-gtk", [], { env: { PATH: "/usr/bin:/bin" } });
}
