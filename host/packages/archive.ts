import type { Problem } from "@tabext/sdk";
import type { KeyObject } from "node:crypto";
import { realpath } from "node:fs/promises";
import { basename, relative } from "node:path";
import { SIGNATURE_FILE, signFiles, verifyFiles } from "../../signing/signature.ts";
import { unlessMissing } from "../os/file-errors.ts";
import { writeAtomically } from "../storage/atomic-write.ts";
import { compileAll } from "./compile/package-code.ts";
import { encodingProblemsIn } from "./encoding.ts";
import { safeName } from "./files/paths.ts";
import { writeZip } from "./files/write-zip.ts";
import { readManifest } from "./manifest/read-manifest.ts";
import { refuse } from "./package-error.ts";
import type { Manifest, PackageFiles } from "./package.ts";
import { inSource, placeProblem, readSource } from "./source.ts";

export interface Archive {
  path: string;
  manifest: Manifest;
  files: PackageFiles;
  problems: readonly Problem[];
}

function writeArchive(path: string, files: PackageFiles): Promise<void> {
  return writeAtomically(path, writeZip(files), { mode: 0o644 });
}

/** PopClip expects the archive to hold the package's folder itself. */
function wrapForPopClip(files: PackageFiles, path: string): PackageFiles {
  const folder = basename(path).slice(0, -1);
  return new Map(Array.from(files, ([name, file]) => [`${folder}/${name}`, file]));
}

/** Packs what loads and compiles. Default output: `IDENTIFIER-VERSION.tabext`, here. */
export async function packArchive(input: string, output: string | undefined): Promise<Archive> {
  const source = await readSource(input);
  const isForPopClip = /\.popclipextz$/i.test(output ?? "");
  const files = new Map(source.files);
  const earlierOutput = output && (await unlessMissing(realpath(output)));
  if (source.folder && earlierOutput) files.delete(relative(source.folder, earlierOutput));

  return inSource(source, async () => {
    const verification = verifyFiles(files);
    if (verification.state === "invalid") {
      refuse(`The signature is invalid: ${verification.reason}. Remove ${SIGNATURE_FILE} first.`);
    }
    const format = isForPopClip ? "popclip" : "tabext";
    const { manifest, problems } = await readManifest(files, { ...source, format });
    await compileAll(manifest, files);
    const path = output ?? `${safeName(manifest.identifier)}-${manifest.version}.tabext`;
    await writeArchive(path, isForPopClip ? wrapForPopClip(files, path) : files);
    const all = [...encodingProblemsIn(files), ...problems, ...(source.problems ?? [])];
    return { path, manifest, files, problems: all.map((each) => placeProblem(source, each)) };
  });
}

/** Signs an archive in place, and replaces any earlier signature. */
export async function signArchive(path: string, privateKey: KeyObject): Promise<Manifest> {
  const source = await readSource(path);
  return inSource(source, async () => {
    if (source.kind !== "zip" || source.format === "popclip") {
      refuse('Only a .tabext archive can be signed. Make one with "tabext pack".');
    }
    const { manifest } = await readManifest(source.files, { format: "tabext" });
    await writeArchive(path, signFiles(source.files, privateKey));
    return manifest;
  });
}
