// Makes sure that isolated-vm loads on this Node. Where a binary ships, it has nothing to do.
import {
  currentRelease,
  currentTarget,
  findLibrary,
  INSTALLED,
  libraryIn,
} from "../host/os/isolated-vm-binaries.mjs";
import { compile } from "./isolated-vm/compile.mjs";
import { binariesIn, unpack } from "./isolated-vm/download.mjs";
import { loads, writeLibrary } from "./isolated-vm/library.mjs";
import "./check-node.mjs";

function install() {
  const [release, target] = [currentRelease(), currentTarget()];
  // A fresh clone has no shipped binaries until it is built.
  const ready = release.hasBinaries ? binariesIn(unpack(release)).get(target) : undefined;
  writeLibrary(libraryIn(INSTALLED, release, target), loads(ready) ? ready : compile(release));
  if (!loads(findLibrary())) throw new Error("It was compiled, but does not load.");
}

try {
  if (!loads(findLibrary())) install();
} catch (error) {
  const cause = error instanceof Error ? error.message : String(error);
  console.error(
    `Tabext needs isolated-vm, which could not be installed for Node ${process.versions.node}.`,
  );
  console.error(cause.split("\n").slice(-30).join("\n"));
  console.error("Node 22, 24 and 26 need no compiler on Linux and on a Mac with Apple silicon.");
  process.exit(1);
}
