import { binariesIn, unpack } from "../../../.scripts/isolated-vm/download.mjs";
import { writeLibrary } from "../../../.scripts/isolated-vm/library.mjs";
import { libraryIn, RELEASES, SHIPPED } from "../../os/isolated-vm-binaries.mjs";
import { noteLibraryFolder } from "../notices.ts";
import { replaceFolder } from "../output.ts";

const SYSTEMS = /^(linux|darwin|win32)-/;

/** The binaries for every Node ship, so an install needs no script and outlasts an upgrade of Node. */
export default async function buildIsolatedVm(): Promise<void> {
  await replaceFolder(SHIPPED, async (fresh) => {
    for (const release of RELEASES.filter(({ hasBinaries }) => hasBinaries)) {
      const folder = unpack(release);
      const abis = Object.values(release.abiByNode).map((abi) => `abi${abi}`);
      for (const [target, binary] of binariesIn(folder)) {
        const isUsed = SYSTEMS.test(target) && abis.some((abi) => target.includes(abi));
        if (isUsed) writeLibrary(libraryIn(fresh, release, target), binary);
      }
      noteLibraryFolder(folder);
    }
  });
}
