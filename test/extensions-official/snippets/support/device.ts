import { applyEdits, modify, parse } from "jsonc-parser";
import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { createContext } from "../../../../extensions-official/snippets/context.ts";
import { addSnippets } from "../../../../extensions-official/snippets/library/add-snippets.ts";
import { mergeOnce } from "../../../../extensions-official/snippets/sync/merge-once.ts";
import { diskFiles } from "./disk.ts";

class Killed extends Error {}

/** The extension's merge in this process, with a copy of the sync folder that is its own. */
export function createDevice(root, id, config = {}) {
  const device = {
    id,
    folder: join(root, id, "shared"),
    configText: JSON.stringify(config, null, 2),
  };
  let changesLeft = Infinity;
  const mortal =
    (change) =>
    async (...args) => {
      if (changesLeft-- <= 0) throw new Killed();
      return change(...args);
    };

  const disk = diskFiles(join(root, id, "data"));
  const files = { ...disk, write: mortal(disk.write), remove: mortal(disk.remove) };
  const configService = {
    get: async (key) => ({ user: parse(device.configText)[key], userFile: { exists: true } }),
    edit: mortal((edits) => {
      for (const { path, value } of edits) {
        const text = device.configText;
        device.configText = applyEdits(text, modify(text, path, value, { formattingOptions: {} }));
      }
    }),
  };
  function start() {
    device.context = createContext({ files, config: configService, ui: {} });
    device.library = device.context.library;
  }
  start();

  const changeSnippets = (change) =>
    device.library.update((library) => ({ ...library, snippets: change(library.snippets) }));
  const fileName = `${id}.tabext-sync`;

  return Object.assign(device, {
    files,
    config: () => JSON.parse(device.configText),
    editConfig: (path, value) => configService.edit([{ path, value }]),
    sync: (folder = device.folder) => mergeOnce(device.context, folder, id),
    /** Syncs until it has made this many changes on disk. Says whether it had to be killed. */
    async syncAndDie(changes) {
      changesLeft = changes;
      await device.sync().catch((error) => {
        if (!(error instanceof Killed)) throw error;
      });
      const wasKilled = changesLeft < 0;
      changesLeft = Infinity;
      start();
      return wasKilled;
    },
    /** Does what a sync service does. */
    sendTo(other) {
      if (other.folder === device.folder || !existsSync(join(device.folder, fileName))) return;
      mkdirSync(other.folder, { recursive: true });
      copyFileSync(join(device.folder, fileName), join(other.folder, fileName));
    },
    snippets: async () =>
      (await device.library.read()).snippets.toSorted(
        (a, b) => a.key.localeCompare(b.key) || a.id.localeCompare(b.id),
      ),
    notes: async () => (await device.context.syncNotes.read()).notes,
    import: (snippets) => addSnippets(device.context, { input: { snippets } }),
    put: (key, fields) =>
      changeSnippets((snippets) => [
        ...snippets.filter((each) => each.key !== key),
        { id: key, key, expand: "", ...snippets.find((each) => each.key === key), ...fields },
      ]),
    erase: (key) => changeSnippets((snippets) => snippets.filter((each) => each.key !== key)),
  });
}

/** Syncs and carries files until a whole round has brought nobody anything. */
export async function settle(devices) {
  for (let round = 0, quiet = 0; quiet < 2; round++) {
    if (round > 8) throw new Error("The devices never come to rest.");
    let received = 0;
    for (const device of devices) {
      received += (await device.sync()).received;
      for (const other of devices) device.sendTo(other);
    }
    quiet = received === 0 ? quiet + 1 : 0;
  }
}
