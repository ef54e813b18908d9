import type { Os } from "../os.ts";
import { ownSearchPath } from "../programs.ts";

export const win32: Os = {
  name: "windows",
  commandKey: "control",
  hasMacPrograms: false,
  watchesTrees: false,
  certificates: { bundles: [], howToTrust: "" },
  fileLock: async () => () => true,
  withFolder: (folder, work) => work(folder),
  withFolderSync: (folder, work) => work(folder),
  searchPath: async () => ownSearchPath(),
  workingFoldersOf: async () => ({ terminals: [], own: [] }),
  findKeyring: () => undefined,
  explainNoKeyring: () => "",
  findConfiner: () => undefined,
  setup: () => Promise.reject(new Error("TODO")),
};
