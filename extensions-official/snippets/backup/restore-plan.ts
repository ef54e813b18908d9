import type { Config, ConfigEdit } from "@tabext/sdk";
import { parse } from "jsonc-parser";
import { CARRIED_KEYS, type PortableConfig } from "../config/portable-config.ts";
import { withDeletedCopies } from "../config/removed-snippets.ts";
import { sparingSecrets } from "../config/secrets.ts";
import type { Written } from "../config/written.ts";
import type { Library } from "../library/library.ts";
import type { Backup } from "./backup-file.ts";
import type { Change } from "./change.ts";
import { type ConfigChanges, configChanges } from "./config-changes.ts";
import { type ConfigSnapshot, snapshotConfig } from "./config-snapshot.ts";
import { libraryChanges, restoredLibrary } from "./library-changes.ts";
import { restoringEdits } from "./restoring-edits.ts";

/** All that a restore would do to the state that it was planned for. */
export interface RestorePlan {
  present: Backup;
  changes: Change[];
  library: Library;
  edits: ConfigEdit[];
}

type ConfigPlan = ConfigChanges & { edits: ConfigEdit[] };

const COMMENTS_RETURN: Change = {
  verb: "Add",
  subject: "the backup's comments",
  place: "config.json",
};

function planConfig(present: ConfigSnapshot, saved: ConfigSnapshot): ConfigPlan {
  const inFile = (key: keyof PortableConfig): Written => ({
    value: present.values[key],
    text: present.texts[key],
  });
  const edits = CARRIED_KEYS.flatMap((key) => {
    // In a backup that was edited by hand, the text may no longer agree with the values, which count.
    const text = saved.texts[key];
    const inBackup = { value: text && parse(text), text };
    return restoringEdits([key], inFile(key), inBackup, saved.values[key]);
  });
  const found = configChanges(present.values, saved.values, inFile);
  if (found.changes.length === 0 && edits.length > 0) found.changes.push(COMMENTS_RETURN);
  return { ...found, edits };
}

export async function planRestore(
  config: Config,
  current: Library,
  saved: Backup,
): Promise<RestorePlan> {
  const now = new Date();
  const presentConfig = saved.config && (await snapshotConfig(config));
  const inConfig = presentConfig && saved.config && planConfig(presentConfig, saved.config);
  const restored = restoredLibrary(current, saved.library, now);
  const snippets = withDeletedCopies(restored.snippets, inConfig?.removed ?? [], now);
  return {
    present: { library: current, config: presentConfig },
    changes: (inConfig?.changes ?? []).concat(libraryChanges(current, restored)),
    library: { ...restored, snippets },
    edits: await sparingSecrets(config, inConfig?.edits ?? []),
  };
}
