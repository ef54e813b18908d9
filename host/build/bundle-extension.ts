import type { ViewDeclaration } from "@tabext/sdk";
import { build, type BuildOptions } from "esbuild";
import { join, relative } from "node:path";
import type { PackageFile, PackageFiles } from "../../signing/files.ts";
import { sdkPath, sourcePath } from "../os/paths.ts";
import { outputText } from "../packages/compile/confined-build.ts";
import { readConfigFile } from "../packages/manifest/config-file.ts";
import { isDictionary } from "../packages/manifest/document.ts";
import { importsSdk } from "../packages/snippet/header.ts";
import { readSource } from "../packages/source.ts";
import { noteBundled } from "./notices.ts";

/** Replaces an extension's sources by bundles that hold its libraries too. */
class ExtensionBundler {
  readonly files: Map<string, PackageFile>;
  readonly #folder: string;

  constructor(folder: string, files: PackageFiles) {
    this.#folder = folder;
    this.files = new Map(files);
  }

  add(path: string, text: string): string {
    this.files.set(path, { content: Buffer.from(text), executable: false });
    return path;
  }

  async main(entry: string): Promise<string> {
    const { script } = await this.#bundle(entry, { format: "cjs", external: ["@tabext/sdk"] });
    return this.add("main.js", script);
  }

  async view(view: ViewDeclaration): Promise<ViewDeclaration> {
    const page = await this.#bundle(view.script, { format: "iife", minify: true });
    const sheet = view.style ? await this.#bundle(view.style, { minify: true }) : undefined;
    const style = page.style + (sheet?.style ?? "");
    return {
      ...view,
      script: this.add(`views/${view.id}.bundle.js`, page.script),
      style: style ? this.add(`views/${view.id}.bundle.css`, style) : undefined,
    };
  }

  async #bundle(entry: string, options: BuildOptions): Promise<{ script: string; style: string }> {
    const { outputFiles, metafile } = await build({
      absWorkingDir: sourcePath(),
      entryPoints: [join(this.#folder, entry)],
      outdir: "unused",
      tsconfig: sourcePath("tsconfig.json"),
      bundle: true,
      target: "es2023",
      charset: "utf8",
      // Names stay, for stack traces. Comments go, since they hold paths of this checkout.
      minifyWhitespace: true,
      loader: { ".svg": "dataurl", ".png": "dataurl", ".txt": "text", ".md": "text" },
      logLevel: "silent",
      ...options,
      metafile: true,
      write: false,
    });
    noteBundled(metafile);
    for (const input of Object.keys(metafile.inputs)) {
      this.files.delete(sdkPath(relative(this.#folder, sourcePath(input))));
    }
    return { script: outputText(outputFiles, ".js"), style: outputText(outputFiles, ".css") };
  }
}

/** The files of an extension in this checkout, ready to sign. */
export async function bundleExtension(folder: string): Promise<PackageFiles> {
  const { files } = await readSource(folder);
  const { file, document, script } = await readConfigFile(files);
  const config = isDictionary(document.value) ? document.value : {};
  const main = script !== undefined && importsSdk(script) ? file : config["main"];
  const views: ViewDeclaration[] = Array.isArray(config["views"]) ? config["views"] : [];
  if (typeof main !== "string" && views.length === 0) return files;

  const bundler = new ExtensionBundler(folder, files);
  const bundled = {
    ...config,
    bundled: true,
    main: typeof main === "string" ? await bundler.main(main) : undefined,
    views: await Promise.all(views.map((view) => bundler.view(view))),
  };
  bundler.files.delete(file);
  bundler.add("Config.json", `${JSON.stringify(bundled, undefined, 2)}\n`);
  return bundler.files;
}
