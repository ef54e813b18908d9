import { basename } from "node:path";
import { findProgram } from "../os/find-program.ts";

/** Finds a script's interpreter, which here may lie elsewhere than on the author's Mac. */
export function locateInterpreter(named: string, searchPath: string): string | undefined {
  const name = basename(named).toLowerCase();
  const candidates = [named, name, name.replace(/^python$/, "python3")];
  return candidates.map((each) => findProgram(each, searchPath)).find(Boolean);
}
