import type { Problem } from "@tabext/sdk";
import type { BuildOptions, Message, OnResolveResult, OutputFile, Plugin } from "esbuild";
import { dirname, parse, posix } from "node:path";
import type { PackageFiles } from "../../../signing/files.ts";
import { findFile, leavesPackage } from "../files/paths.ts";
import { PackageError } from "../package-error.ts";
import { COMPUTED_IMPORT, loadFile } from "./load-file.ts";

/** The package's files come from memory under this name. */
export const NAMESPACE = "package";

/** esbuild needs a folder, though it writes nothing. */
const ROOT = parse(process.execPath).root;
const IMPLIED_ENDINGS = ["", ".ts", ".tsx", ".js", ".jsx", ".json", "/index.ts", "/index.js"];

/** Answers for a name that is no path, such as `axios`. */
export interface Modules {
  names: readonly string[];
  /** The one folder on the disk that may be read. */
  folder?: string | undefined;
  resolve(name: string): OnResolveResult;
}

function findImport(files: PackageFiles, specifier: string, folder: string): string | undefined {
  const candidates = IMPLIED_ENDINGS.map((ending) => specifier + ending);
  // TypeScript lets `./a.js` stand for `./a.ts`.
  candidates.push(specifier.replace(/\.js(x?)$/, ".ts$1"));
  return candidates.map((each) => findFile(files, each, folder)).find(Boolean);
}

function explainMissing(specifier: string, folder: string, modules: Modules): string {
  if (!/^[./]/.test(specifier)) {
    const allowed = `A package imports only its own files and ${modules.names.join(", ")}`;
    return `"${specifier}" cannot be imported. ${allowed}.`;
  }
  const leaves = posix.isAbsolute(specifier) || leavesPackage(posix.join(folder, specifier));
  if (leaves) return `"${specifier}" cannot be imported: it is outside the package.`;
  return `"${specifier}" cannot be imported: the package has no such file.`;
}

function confine(files: PackageFiles, modules: Modules): Plugin {
  return {
    name: "confine",
    setup(build) {
      build.onResolve({ filter: /^/ }, ({ path, importer, kind, namespace }) => {
        if (kind === "entry-point") return { path: posix.normalize(path), namespace: NAMESPACE };
        if (namespace !== NAMESPACE) return undefined;
        const isInStyle = kind === "url-token" || kind === "import-rule";
        if (isInStyle && /^(data:|#)/.test(path)) return { path, external: true };
        if (modules.names.includes(path)) return modules.resolve(path);
        const folder = posix.dirname(importer);
        const found =
          isInStyle || path.startsWith(".") ? findImport(files, path, folder) : undefined;
        if (found) return { path: found, namespace: NAMESPACE };
        return { errors: [{ text: explainMissing(path, folder, modules) }] };
      });
      build.onLoad({ filter: /^/ }, ({ path, namespace }) => {
        if (namespace === NAMESPACE) return loadFile(files, path);
        // A computed import goes to the disk without being resolved above.
        return dirname(path) === modules.folder
          ? undefined
          : { errors: [{ text: COMPUTED_IMPORT }] };
      });
    },
  };
}

function toProblem({ text, location }: Message): Problem {
  const place = location && {
    file: location.file.replace(`${NAMESPACE}:`, ""),
    line: location.line,
    column: location.column + 1,
  };
  return { severity: "error", message: text, ...place };
}

function isBuildFailure(error: unknown): error is { errors: Message[] } {
  return error instanceof Error && "errors" in error && Array.isArray(error.errors);
}

/** Bundles from a package's own files and the given modules, and from nothing else. */
export async function buildConfined(
  files: PackageFiles,
  entry: string,
  modules: Modules,
  options: BuildOptions,
): Promise<OutputFile[]> {
  const esbuild = await import("esbuild");
  try {
    const { outputFiles } = await esbuild.build({
      entryPoints: [{ in: `./${entry}`, out: "bundle" }],
      absWorkingDir: ROOT,
      outdir: ROOT,
      bundle: true,
      target: "es2023",
      charset: "utf8",
      tsconfigRaw: {},
      logLevel: "silent",
      plugins: [confine(files, modules)],
      ...options,
      write: false,
    });
    return outputFiles;
  } catch (error) {
    throw isBuildFailure(error) ? new PackageError(error.errors.map(toProblem)) : error;
  }
}

export function outputText(outputs: readonly OutputFile[], ending: string): string {
  return outputs.find(({ path }) => path.endsWith(ending))?.text ?? "";
}
