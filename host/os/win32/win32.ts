import type { Os } from "../os.ts";
import { ownSearchPath } from "../programs.ts";
import { storedCertificates } from "../system-certificates.ts";
import { withFolder, withFolderSync } from "../unpinned-folders.ts";
import { tryLock } from "./file-lock.ts";

export const win32: Os = {
  name: "windows",
  commandKey: "control",
  hasMacPrograms: false,
  watchesTrees: false,
  certificates: {
    bundles: [],
    fromStore: storedCertificates,
    howToTrust: "install it among the Trusted Root Certification Authorities (certmgr.msc)",
  },
  // NTFS journals a rename by itself.
  flushesFolders: false,
  heldFileCodes: ["EPERM", "EBUSY", "EACCES"],
  fileLock: async () => tryLock,
  withFolder,
  withFolderSync,
  searchPath: async () => ownSearchPath(),
  workingFoldersOf: async () => ({ terminals: [], own: [] }),
  findKeyring: () => undefined,
  explainNoKeyring: () => "",
  findConfiner: () => undefined,
  setup: () => Promise.reject(new Error("TODO")),
};
