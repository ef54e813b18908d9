// A file is written under a temporary name, which a process that is killed leaves behind.
import { codeOf } from "@tabext/sdk";
import { createHash, randomBytes } from "node:crypto";
import { lstat, readdir, rm } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";

/** A sync folder also has the files of other machines, whose processes cannot be asked. */
const MACHINE = createHash("sha256").update(hostname()).digest("hex").slice(0, 8);
const NAME = /^\.tabext-(?<machine>[0-9a-f]{8})-(?<pid>\d+)-[0-9a-f]{8}\.tmp$/;
/** Version 0.1.0 wrote these, which do not name their writer. */
const NAME_WITHOUT_WRITER = /^\.(.+\.tabext-[0-9a-f]{8}|[0-9a-f]{16})\.tmp$/;
const LONGEST_WRITE_MS = 3600_000;
/** Listing a folder for each of a thousand writes would take long. */
const TIDY_AGAIN_MS = 10_000;

const tidiedAt = new Map<string, number>();

export function temporaryName(): string {
  return `.tabext-${MACHINE}-${process.pid}-${randomBytes(4).toString("hex")}.tmp`;
}

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

async function isLeftover(folder: string, name: string): Promise<boolean> {
  const writer = NAME.exec(name)?.groups;
  if (!writer && !NAME_WITHOUT_WRITER.test(name)) return false;
  if (writer?.["machine"] === MACHINE && hasEnded(Number(writer["pid"]))) return true;
  return Date.now() - (await lstat(join(folder, name))).mtimeMs > LONGEST_WRITE_MS;
}

/** Never rejects. `reachedAs` is another path of the same folder. */
export async function removeLeftovers(folder: string, reachedAs = folder): Promise<void> {
  if (performance.now() - (tidiedAt.get(folder) ?? -Infinity) < TIDY_AGAIN_MS) return;
  tidiedAt.set(folder, performance.now());
  const names = await readdir(reachedAs).catch(() => []);
  for (const name of names.filter((each) => each.endsWith(".tmp"))) {
    const isDue = await isLeftover(reachedAs, name).catch(() => false);
    if (isDue) await rm(join(reachedAs, name)).catch(() => undefined);
  }
}
