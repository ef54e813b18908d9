import { messageOf } from "@tabext/sdk";
import { createPublicKey, type KeyObject } from "node:crypto";
import { readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type PackageFiles, revisionOf } from "../../../signing/files.ts";
import { generateKeys, parsePrivateKey } from "../../../signing/keys.ts";
import { signFiles } from "../../../signing/signature.ts";
import { readTextIfThere, unlessMissing } from "../../os/file-errors.ts";
import { buildPath, sourcePath } from "../../os/paths.ts";
import { writeFolder } from "../../packages/files/write-folder.ts";
import { writeZip } from "../../packages/files/write-zip.ts";
import { readKeyFile } from "../../packages/key-file.ts";
import { readManifest } from "../../packages/manifest/read-manifest.ts";
import {
  contribFolder,
  OFFICIAL_KEY_FILE,
  OFFICIAL_MANIFESTS_FILE,
  officialFolder,
} from "../../packages/official.ts";
import { describeProblem } from "../../packages/package-error.ts";
import type { Manifest } from "../../packages/package.ts";
import { writeAtomically } from "../../storage/atomic-write.ts";
import { bundleExtension } from "../bundle-extension.ts";
import { replaceFolder } from "../output.ts";

interface Built {
  name: string;
  files: PackageFiles;
  manifest: Manifest;
}

/** A release names its key in TABEXT_SIGNING_KEY. A local build keeps one that is never shipped. */
async function signingKey(): Promise<KeyObject> {
  const supplied = process.env["TABEXT_SIGNING_KEY"];
  if (supplied) return readKeyFile(supplied, parsePrivateKey);
  const path = buildPath("cache", "local-signing.key");
  const kept = await readTextIfThere(path);
  if (kept) return parsePrivateKey(kept);
  const { privateKey } = generateKeys();
  await writeAtomically(path, privateKey);
  return parsePrivateKey(privateKey);
}

/** A broken extension fails the build, after the others. */
async function buildAll(group: string, key: KeyObject): Promise<Built[]> {
  const entries = await unlessMissing(readdir(sourcePath(group), { withFileTypes: true }));
  const built: Built[] = [];
  for (const { name } of (entries ?? []).filter((entry) => entry.isDirectory())) {
    try {
      const files = signFiles(await bundleExtension(sourcePath(group, name)), key);
      const { manifest, problems } = await readManifest(files, { format: "tabext" }, "en");
      for (const problem of problems) console.warn(`${group}/${name}: ${describeProblem(problem)}`);
      built.push({ name: name.replace(/\.tabext$/, ""), files, manifest });
    } catch (error) {
      console.error(`${group}/${name} was not built: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
  return built;
}

export default async function buildExtensions(): Promise<void> {
  const key = await signingKey();
  const [official, contrib] = await Promise.all([
    buildAll("extensions-official", key),
    buildAll("extensions-contrib", key),
  ]);
  await replaceFolder(officialFolder(), async (folder) => {
    const publicKey = createPublicKey(key).export({ type: "spki", format: "pem" });
    await writeFile(join(folder, OFFICIAL_KEY_FILE), publicKey);
    const manifests = official.map(({ files, manifest }) => [revisionOf(files), manifest]);
    await writeFile(
      join(folder, OFFICIAL_MANIFESTS_FILE),
      JSON.stringify(Object.fromEntries(manifests)),
    );
    for (const { name, files } of official) await writeFolder(join(folder, name), files);
  });
  await replaceFolder(contribFolder(), async (folder) => {
    for (const { name, files } of contrib) {
      await writeFile(join(folder, `${name}.tabext`), writeZip(files));
    }
  });
}
