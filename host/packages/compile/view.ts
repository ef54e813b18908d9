import type { ViewDeclaration } from "@tabext/sdk";
import { buildPath } from "../../os/paths.ts";
import type { CompiledView, PackageFiles } from "../package.ts";
import { buildConfined, type Modules, outputText } from "./confined-build.ts";

/** What a view may import. The build leaves each in `.build/view-modules`. */
export const VIEW_MODULES = [
  "@tabext/sdk",
  "@tabext/sdk/view",
  "preact",
  "preact/hooks",
  "preact/jsx-runtime",
];

export function viewModuleFile(name: string): string {
  return name.replace("@", "").replaceAll("/", "-");
}

const MODULES: Modules = {
  names: VIEW_MODULES,
  folder: buildPath("view-modules"),
  resolve: (name) => ({ path: buildPath("view-modules", `${viewModuleFile(name)}.js`) }),
};

export async function compileViewFiles(
  files: PackageFiles,
  view: ViewDeclaration,
): Promise<CompiledView> {
  const options = { format: "iife", jsx: "automatic", jsxImportSource: "preact" } as const;
  const script = await buildConfined(files, view.script, MODULES, options);
  const style = view.style ? await buildConfined(files, view.style, MODULES, {}) : [];
  return {
    script: outputText(script, ".js"),
    style: outputText(script, ".css") + outputText(style, ".css"),
  };
}
