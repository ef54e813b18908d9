import { TabextError } from "@tabext/sdk";
import { readdir, readFile, rename, rm, stat } from "node:fs/promises";
import { unlessMissing } from "../../../../host/os/file-errors.ts";
import { withLock } from "../../../../host/os/lock.ts";
import { writeAtomically } from "../../../../host/storage/atomic-write.ts";

/** The SDK's files on the host's own writer and lock, for tests too long to run through isolates. */
export function diskFiles(dataFolder) {
  const resolve = (path) => path.replace("$DATA", dataFolder);
  async function readBytes(path) {
    const bytes = await unlessMissing(readFile(resolve(path)));
    if (!bytes) throw new TabextError("not-found", `${path} is missing.`);
    return bytes;
  }
  return {
    resolve: async (path) => resolve(path),
    readBytes,
    write: (path, content) => writeAtomically(resolve(path), content),
    rename: (from, to) => rename(resolve(from), resolve(to)),
    remove: (path) => rm(resolve(path), { force: true }),
    withLock: (path, work) => withLock(resolve(path), work),
    list: async (path) => (await readdir(resolve(path))).map((name) => ({ name, type: "file" })),
    async stat(path) {
      const info = await unlessMissing(stat(resolve(path)));
      return info && { type: info.isDirectory() ? "folder" : "file", size: info.size };
    },
  };
}
