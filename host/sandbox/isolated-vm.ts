import { messageOf, TabextError } from "@tabext/sdk";
import { shellWord } from "../base/quoting.ts";
import { buildPath } from "../os/paths.ts";
import { findLibrary } from "../os/isolated-vm-binaries.mjs";

/** The remedy is the script itself, since each release of npm has its own way to allow one. */
export function missingIsolatedVm(cause: string): TabextError {
  const script = shellWord(buildPath("..", ".scripts", "postinstall.mjs"));
  return new TabextError(
    "unavailable",
    `Extensions cannot run, since isolated-vm does not load on Node ${process.versions.node} ` +
      `(${cause}). Run "node ${script}" to compile it.`,
  );
}

/** Throws where no binary ships, after an install that ran no scripts or had another Node. */
export function findIsolatedVm(): string {
  let library: string | undefined;
  try {
    library = findLibrary();
  } catch (error) {
    throw new TabextError("unavailable", `Extensions cannot run. ${messageOf(error)}`);
  }
  if (library === undefined) throw missingIsolatedVm("it has no binary for this system");
  return library;
}
