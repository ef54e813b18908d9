import { TabextError } from "@tabext/sdk";
import { createRequire } from "node:module";

/** No one release serves Node 20, 22 and 24. `.scripts/postinstall.mjs` provides the older. */
const LIBRARY =
  Number.parseInt(process.versions.node) >= 22 ? "isolated-vm" : ".isolated-vm-node20";

export function missingIsolatedVm(cause: string): TabextError {
  return new TabextError(
    "unavailable",
    `Extensions cannot run, since isolated-vm does not load on Node ${process.versions.node} ` +
      `(${cause}). Install Tabext again with this Node, and let npm run its install scripts.`,
  );
}

/** Throws after an install that ran no scripts, or that was made with another Node. */
export function findIsolatedVm(): string {
  try {
    return createRequire(import.meta.url).resolve(LIBRARY);
  } catch {
    throw missingIsolatedVm("it is not installed");
  }
}
