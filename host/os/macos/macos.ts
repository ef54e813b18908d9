import { realpathSync, statSync } from "node:fs";
import { requireUnmoved } from "../file-errors.ts";
import { isHeadless, type Os } from "../os.ts";
import { flockFrom } from "../posix/flock.ts";
import { ownSearchPath, runProgram } from "../programs.ts";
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

/** Only Node 22.15 and later can read them. */
async function keychainCertificates(): Promise<string[]> {
  const { default: tls } = await import("node:tls");
  const { getCACertificates } = tls as { getCACertificates?: (store: "system") => string[] };
  return getCACertificates?.("system") ?? [];
}

export const macos: Os = {
  name: "macos",
  commandKey: "meta",
  hasMacPrograms: true,
  watchesTrees: true,
  certificates: {
    bundles: ["/etc/ssl/cert.pem"],
    fromStore: keychainCertificates,
    howToTrust: "trust it in Keychain Access",
  },
  fileLock: () => flockFrom("/usr/lib/libSystem.B.dylib"),
  // No program is confined here, so a race would win it nothing.
  withFolder: (folder, work) => work(folder),
  withFolderSync(folder, work) {
    // With the slash, a file fails here too.
    statSync(`${folder}/`);
    requireUnmoved(folder, realpathSync(folder));
    return work(folder);
  },
  searchPath: () => (loginPath ??= readLoginPath().catch(ownSearchPath)),
  workingFoldersOf: async (pid) => (await import("./processes.ts")).workingFoldersOf(pid),
  findKeyring: () => (isHeadless() ? undefined : keychain()),
  explainNoKeyring: () => "TABEXT_HEADLESS is set",
  findConfiner: () => undefined,
  setup: async (write) => (await import("./setup.ts")).macosSetup(write),
};
