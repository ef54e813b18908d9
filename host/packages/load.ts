import type { Trust } from "../../signing/trust.ts";
import { compileMain, compileView } from "./compile/package-code.ts";
import { writeTemporaryFolder } from "./files/write-folder.ts";
import { inspect } from "./inspect.ts";
import { officialPublisher } from "./official.ts";
import type { Package } from "./package.ts";
import { inSource, type PackageSource, readSource } from "./source.ts";

export interface LoadContext {
  /** From `PackageStore.trust()`. Default: only the official key is trusted. */
  trust?: Trust | undefined;
}

/** Verifies and reads files that are in memory already. Throws `PackageError`. */
export async function toPackage(
  source: PackageSource,
  context: LoadContext = {},
): Promise<Package> {
  const trust = context.trust ?? { official: await officialPublisher(), publishers: [] };
  const { manifest, revision, signature, publisher, problems } = await inspect(source, trust);
  const { files } = source;
  return {
    manifest,
    folder: source.folder ?? (await writeTemporaryFolder(files)),
    revision,
    official: false,
    signature,
    publisher,
    problems,
    readFiles: () => Promise.resolve(files),
    compileMain: () => inSource(source, () => compileMain(manifest, files)),
    compileView: (view) => inSource(source, () => compileView(manifest, files, view)),
  };
}

/** Loads a folder, a zip archive or a snippet file without installing it. Throws `PackageError`. */
export async function loadPackage(path: string, context: LoadContext = {}): Promise<Package> {
  return toPackage(await readSource(path), context);
}
