import type { Tabext } from "@tabext/sdk";
import { LIBRARY_FORMAT } from "./library/library-format.ts";
import type { Library } from "./library/library.ts";
import { type Preferences, PREFERENCES_FORMAT } from "./storage/preferences.ts";
import { SafeFile } from "./storage/safe-file.ts";
import { type Notes, NOTES_FORMAT } from "./sync/notes.ts";

/** What the parts of this extension share. */
export interface Context {
  tabext: Tabext;
  library: SafeFile<Library>;
  preferences: SafeFile<Preferences>;
  syncNotes: SafeFile<Notes>;
  /** Changes some preferences and keeps the rest. */
  remember(changes: Preferences): Promise<void>;
}

export function createContext(tabext: Tabext): Context {
  const warn = (notice: string): Promise<void> => tabext.ui.notify(notice, "warning");
  const preferences = new SafeFile(tabext.files, PREFERENCES_FORMAT, warn);

  async function remember(changes: Preferences): Promise<void> {
    await preferences.update((current) => ({ ...current, ...changes }));
  }

  const library = new SafeFile(tabext.files, LIBRARY_FORMAT, async (notice) => {
    await Promise.allSettled([warn(notice), remember({ notice })]);
  });
  const syncNotes = new SafeFile(tabext.files, NOTES_FORMAT, warn);
  return { tabext, library, preferences, syncNotes, remember };
}
