/** A file that `require` can load: CommonJS, JSON, or why it could not be compiled. */
export type SourceFile = { code: string } | { json: string } | { error: string };

/** The JavaScript of a PopClip package, as the host hands it to the sandbox. */
export interface PackageCode {
  /** By path in the package. */
  files: Record<string, SourceFile>;
  /** The file of each JavaScript action, by the name of its handler. */
  scripts: Record<string, string>;
  /** The file whose exports are the extension. */
  module?: string | undefined;
  /** Its functions take the context before the options, as in PopClip's first module builds. */
  contextFirst?: boolean | undefined;
  /** Those that the code's own words imply, which tell what to fetch before it runs. */
  permissions: readonly string[];
}
