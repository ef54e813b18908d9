import { decodeText, type ViewDeclaration } from "@tabext/sdk";
import type { CompiledScript, CompiledView, Manifest, PackageFiles } from "../manifest.ts";
import { refuse } from "../package-error.ts";

function textOf(files: PackageFiles, path: string): string {
  return decodeText(files.get(path)?.content ?? refuse("There is no such file.", { file: path }));
}

/** esbuild is loaded only for a package that is not bundled already. */
export async function compileMain(
  manifest: Manifest,
  files: PackageFiles,
): Promise<CompiledScript> {
  const main = manifest.main ?? refuse(`${manifest.name} has no "main".`);
  if (manifest.bundled) return { code: textOf(files, main) };
  return (await import("./script.ts")).compileScript(files, main);
}

export async function compileView(
  manifest: Manifest,
  files: PackageFiles,
  view: ViewDeclaration,
): Promise<CompiledView> {
  if (!manifest.bundled) return (await import("./view.ts")).compileViewFiles(files, view);
  return { script: textOf(files, view.script), style: view.style ? textOf(files, view.style) : "" };
}
