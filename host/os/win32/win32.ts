import { isHeadless, type Os } from "../os.ts";
import { ownSearchPath } from "../programs.ts";
import { storedCertificates } from "../system-certificates.ts";
import { withFolder, withFolderSync } from "../unpinned-folders.ts";
import { credentialManager } from "./credentials.ts";
import { tryLock } from "./file-lock.ts";

export const win32: Os = {
  name: "windows",
  commandKey: "control",
  terminal: "\\\\.\\CONIN$",
  hasMacPrograms: false,
  // A watch on each folder would also keep the user from renaming those above it.
  watchesTrees: true,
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
  workingFoldersOf: async (pid) => (await import("./processes.ts")).workingFoldersOf(pid),
  findKeyring: () => (isHeadless() ? undefined : credentialManager()),
  explainNoKeyring: () => "TABEXT_HEADLESS is set",
  findConfiner: () => undefined,
  explainNoConfiner: () => "Tabext has no way to confine a program on Windows.",
  setup: async (write) => (await import("./setup.ts")).windowsSetup(write),
};
