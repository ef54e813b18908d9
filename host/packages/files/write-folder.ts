import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { PackageFile, PackageFiles } from "../../../signing/files.ts";

export function modeOf({ executable }: PackageFile): number {
  return executable ? 0o755 : 0o644;
}

/** With `flush`, the files' content has reached the disk when it returns. */
export async function writeFolder(
  folder: string,
  files: PackageFiles,
  options: { flush?: boolean } = {},
): Promise<void> {
  for (const [path, file] of files) {
    const target = join(folder, path);
    await mkdir(dirname(target), { recursive: true });
    await writeFile(target, file.content, { mode: modeOf(file), flag: "wx", ...options });
  }
}

let scratchFolder: string | undefined;

/** Unpacks into a private folder that lasts as long as this process. */
export async function writeTemporaryFolder(files: PackageFiles): Promise<string> {
  if (scratchFolder === undefined) {
    const created = realpathSync(mkdtempSync(join(tmpdir(), "tabext-unpacked-")));
    process.once("exit", () => rmSync(created, { recursive: true, force: true }));
    scratchFolder = created;
  }
  const folder = mkdtempSync(join(scratchFolder, "package-"));
  await writeFolder(folder, files);
  return folder;
}
