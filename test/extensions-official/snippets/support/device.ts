import { applyEdits, modify, parse } from "jsonc-parser";
import { join } from "node:path";
import { createContext } from "../../../../extensions-official/snippets/context.ts";
import { mergeOnce } from "../../../../extensions-official/snippets/sync/merge-once.ts";
import { diskFiles } from "./disk.ts";

/** The extension's merge in this process, with a copy of the sync folder that is its own. */
export function createDevice(root, id, config = {}) {
  const device = {
    id,
    folder: join(root, id, "shared"),
    configText: JSON.stringify(config, null, 2),
  };
  const files = diskFiles(join(root, id, "data"));
  const configService = {
    get: async (key) => ({ user: parse(device.configText)[key], userFile: { exists: true } }),
    async edit(edits) {
      for (const { path, value } of edits) {
        const text = device.configText;
        device.configText = applyEdits(text, modify(text, path, value, { formattingOptions: {} }));
      }
    },
  };
  const context = createContext({ files, config: configService, ui: {} });
  const changeSnippets = (change) =>
    context.library.update((library) => ({ ...library, snippets: change(library.snippets) }));

  return Object.assign(device, {
    files,
    library: context.library,
    config: () => JSON.parse(device.configText),
    editConfig: (path, value) => configService.edit([{ path, value }]),
    sync: (folder = device.folder) => mergeOnce(context, folder, id),
    snippets: async () =>
      (await context.library.read()).snippets.toSorted((a, b) => a.key.localeCompare(b.key)),
    put: (key, fields) =>
      changeSnippets((snippets) => [
        ...snippets.filter((each) => each.key !== key),
        { id: key, key, expand: "", ...snippets.find((each) => each.key === key), ...fields },
      ]),
    erase: (key) => changeSnippets((snippets) => snippets.filter((each) => each.key !== key)),
  });
}
