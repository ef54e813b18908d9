import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { findProgram, runProgram } from "../../os/programs.ts";

const requests = new Set<string>();

/**
 * Before macOS 14, iCloud Drive keeps `.NAME.icloud` in place of a file that it has not downloaded,
 * and fetches it only when asked. Later versions fetch a file as it is read.
 */
export function askICloudFor(missingPath: string): void {
  const placeholder = join(dirname(missingPath), `.${basename(missingPath)}.icloud`);
  if (requests.has(missingPath) || !existsSync(placeholder)) return;
  const brctl = findProgram("brctl");
  if (brctl === undefined) return;
  requests.add(missingPath);
  // The file stays missing if this fails, and the reader hears of that already.
  void runProgram(brctl, ["download", missingPath])
    .catch(() => undefined)
    .finally(() => requests.delete(missingPath));
}
