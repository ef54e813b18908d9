import { isHeadless, type Os } from "../os.ts";
import { flockFrom } from "../posix/flock.ts";
import { ownSearchPath, runProgram } from "../programs.ts";
import { storedCertificates } from "../system-certificates.ts";
import { withFolder, withFolderSync } from "../unpinned-folders.ts";
import { keychain } from "./keychain.ts";

let loginPath: Promise<string> | undefined;

/** An app starts without the shell's PATH. */
async function readLoginPath(): Promise<string> {
  const shell = process.env["SHELL"] ?? "/bin/zsh";
  const { stdout } = await runProgram(shell, ["-l", "-c", "/usr/bin/printenv PATH"], {
    timeout: 5000,
  });
  return stdout.trim().split("\n").at(-1) || ownSearchPath();
}

export const macos: Os = {
  name: "macos",
  commandKey: "meta",
  terminal: "/dev/tty",
  hasMacPrograms: true,
  watchesTrees: true,
  certificates: {
    bundles: ["/etc/ssl/cert.pem"],
    fromStore: storedCertificates,
    howToTrust: "trust it in Keychain Access",
  },
  flushesFolders: true,
  heldFileCodes: [],
  fileLock: () => flockFrom("/usr/lib/libSystem.B.dylib"),
  withFolder,
  withFolderSync,
  searchPath: () => (loginPath ??= readLoginPath().catch(ownSearchPath)),
  workingFoldersOf: async (pid) => (await import("./processes.ts")).workingFoldersOf(pid),
  findKeyring: () => (isHeadless() ? undefined : keychain()),
  explainNoKeyring: () => "TABEXT_HEADLESS is set",
  findConfiner: () => undefined,
  setup: async (write) => (await import("./setup.ts")).macosSetup(write),
};
