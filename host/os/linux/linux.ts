import type { Os } from "../os.ts";
import { flockFrom } from "../posix/flock.ts";
import { ownSearchPath } from "../programs.ts";
import { explainNoBubblewrap, findBubblewrap } from "./bubblewrap.ts";
import { explainNoKeyring, findKeyring } from "./keyring.ts";
import { withFolder, withFolderSync } from "./pinned-folders.ts";

export const linux: Os = {
  name: "linux",
  commandKey: "control",
  terminal: "/dev/tty",
  hasMacPrograms: false,
  // Node's own recursion would enter ignored folders, on the main thread.
  watchesTrees: false,
  certificates: {
    // Debian and Arch, Fedora, openSUSE, then Alpine.
    bundles: [
      "/etc/ssl/certs/ca-certificates.crt",
      "/etc/pki/tls/certs/ca-bundle.crt",
      "/etc/ssl/ca-bundle.pem",
      "/etc/ssl/cert.pem",
    ],
    howToTrust:
      "add it to the system (on Debian: copy it to /usr/local/share/ca-certificates/NAME.crt and run sudo update-ca-certificates)",
  },
  flushesFolders: true,
  heldFileCodes: [],
  fileLock: () => flockFrom("libc.so.6"),
  withFolder,
  withFolderSync,
  searchPath: async () => ownSearchPath(),
  workingFoldersOf: async (pid) => (await import("./processes.ts")).workingFoldersOf(pid),
  findKeyring,
  explainNoKeyring,
  findConfiner: findBubblewrap,
  explainNoConfiner: explainNoBubblewrap,
  setup: async (write) => new (await import("./setup.ts")).LinuxSetup(write),
};
