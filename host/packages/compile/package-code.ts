import { decodeText, type ViewDeclaration } from "@tabext/sdk";
import { scriptsOf } from "../action.ts";
import { refuse } from "../package-error.ts";
import type { CompiledScript, CompiledView, Manifest, PackageFiles } from "../package.ts";

function textOf(files: PackageFiles, path: string): string {
  return decodeText(files.get(path)?.content ?? refuse("There is no such file.", { file: path }));
}

/** esbuild is loaded only for a package that is not bundled already. */
async function compileEntry(
  { entry, bundled }: Manifest,
  files: PackageFiles,
): Promise<CompiledScript | undefined> {
  if (entry === undefined) return undefined;
  if (bundled) return { code: textOf(files, entry) };
  return (await import("./script.ts")).compileScript(files, entry);
}

/** All the code that runs in a package's isolate. */
export async function compileMain(
  manifest: Manifest,
  files: PackageFiles,
): Promise<CompiledScript> {
  const { actions, name } = manifest;
  const entry = await compileEntry(manifest, files);
  const hasScripts = scriptsOf(actions).length > 0;
  // axios needs the XMLHttpRequest that comes with PopClip's environment.
  const usesAxios = /\brequire\(["']axios["']\)/.test(entry?.code ?? "");
  if (!hasScripts && !usesAxios) return entry ?? refuse(`${name} has no code.`);
  const { compileScripts } = await import("../popclip/compile-scripts.ts");
  return compileScripts(actions, hasScripts ? files : new Map(), entry);
}

export async function compileView(
  manifest: Manifest,
  files: PackageFiles,
  view: ViewDeclaration,
): Promise<CompiledView> {
  if (!manifest.bundled) return (await import("./view.ts")).compileViewFiles(files, view);
  return { script: textOf(files, view.script), style: view.style ? textOf(files, view.style) : "" };
}

/** Throws unless all of a package's code compiles. */
export async function compileAll(manifest: Manifest, files: PackageFiles): Promise<void> {
  if (manifest.main !== undefined) await compileMain(manifest, files);
  for (const view of manifest.views) await compileView(manifest, files, view);
}
