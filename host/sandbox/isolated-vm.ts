import { TabextError } from "@tabext/sdk";
import { createRequire } from "node:module";

/** No one release of isolated-vm serves Node 20, 22 and 24, so two are optional dependencies. */
export function isolatedVmName(): string {
  return Number.parseInt(process.versions.node) >= 22 ? "isolated-vm" : "isolated-vm-node20";
}

export function missingIsolatedVm(cause: string): TabextError {
  return new TabextError(
    "unavailable",
    `Extensions cannot run, since ${isolatedVmName()} does not load on Node ${process.versions.node} ` +
      `(${cause}). Install python3, make and a C++ compiler, then install Tabext again with this Node.`,
  );
}

/** Throws when npm has left it out, which npm does in silence when it fails to compile. */
export function findIsolatedVm(): string {
  try {
    return createRequire(import.meta.url).resolve(isolatedVmName());
  } catch {
    throw missingIsolatedVm("it is not installed");
  }
}
