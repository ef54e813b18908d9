import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import type { Family, ProcessGroup } from "../family.ts";

/** Signals that a process brings on itself. Any other came from outside. */
const CRASH_SIGNALS = ["SIGABRT", "SIGSEGV", "SIGBUS", "SIGILL", "SIGTRAP"];

const unchanged = (path: string): string => path;

function groupOf(pid: number): ProcessGroup {
  return {
    end() {
      try {
        process.kill(-pid, "SIGKILL");
      } catch {
        // They have all ended already.
      }
    },
    release: () => undefined,
  };
}

export const posixFamily: Family = {
  paths: {
    configFolder: () => join(homedir(), ".config"),
    spell: unchanged,
    fold: unchanged,
    isFull: isAbsolute,
    shareOf: () => undefined,
    holdsName: () => true,
    withLongName: unchanged,
    keepsRunBits: true,
  },
  programs: {
    plainVariables: /^(PATH|HOME|USER|LOGNAME|TERM|TZ|LANG|LANGUAGE|LC_\w+)$/,
    candidates: (name, folders) => folders.map((folder) => join(folder, name)),
    // That makes it the leader of a process group.
    prepare: (launch) => ({ ...launch, detached: true }),
    grouping: () => groupOf,
    hasCrashed: (_code, signal) => CRASH_SIGNALS.includes(signal ?? ""),
  },
};
