import type { Family } from "./family.ts";
import { posixFamily } from "./posix/family.ts";
import { windowsPaths } from "./win32/path-rules.ts";
import { windowsPrograms } from "./win32/program-rules.ts";

/** Apart from `os`, since every system's own code uses paths and programs. */
export const family: Family =
  process.platform === "win32" ? { paths: windowsPaths, programs: windowsPrograms } : posixFamily;
