import type {
  CommandDeclaration,
  ExtensionInfo,
  Item,
  MacroDeclaration,
  OptionValue,
  Problem,
  ScopeDeclaration,
  SettingDeclaration,
  SourceDeclaration,
  ViewDeclaration,
} from "@tabext/sdk";
import type { PackageFiles } from "../../signing/files.ts";
import type { SignatureState } from "../../signing/trust.ts";
import type { ActionSet } from "./action.ts";
import type { OptionRule } from "./option-rule.ts";
import type { PackageFormat } from "./snippet/marker.ts";

export type { PackageFiles, SignatureState };

export interface OptionDeclaration {
  identifier: string;
  type: "string" | "boolean" | "multiple" | "secret" | "password" | "heading";
  label: string;
  description?: string | undefined;
  defaultValue: OptionValue;
  values?: readonly string[] | undefined;
  valueLabels?: readonly string[] | undefined;
  allowOther?: boolean | undefined;
  allowNone?: boolean | undefined;
  multiline?: boolean | undefined;
  hidden?: boolean | undefined;
  /** Another option's identifier. This one keeps a separate value for each value of that one. */
  per?: string | undefined;
  /** `ID` or `ID=VALUE`: the form shows it only while that option is set, or has that value. */
  shownWhen?: string | undefined;
  rule?: OptionRule | undefined;
}

/** A package's config, validated, with one spelling for each key and strings in one language. */
export interface Manifest {
  format: PackageFormat;
  identifier: string;
  name: string;
  version: string;
  description?: string | undefined;
  /** The systems that it runs on. Default: all. */
  platforms?: readonly ExtensionInfo["platform"][] | undefined;
  icon?: string | undefined;
  /** The file that has or names its code. A package of only data has none, and starts no isolate. */
  main?: string | undefined;
  /** The file that calls `defineExtension`. PopClip's scripts are code without such a file. */
  entry?: string | undefined;
  /** `main` and the views' files are finished bundles, which are used as they are. */
  bundled?: boolean | undefined;
  /** Its code starts with every host, once a resident one is ready, or when first needed. */
  activate: "start" | "ready" | "demand";
  /** A start waits for its code and its items, as long as they may take. */
  awaited?: boolean | undefined;
  /** Its options also get a tab under Settings. */
  inSettings?: boolean | undefined;
  /** Flat and sorted, such as `clipboard` and `network:api.example.com`. */
  permissions: readonly string[];
  /** The config's `snippets`. */
  items: readonly Item[];
  sources: readonly SourceDeclaration[];
  scopes: readonly ScopeDeclaration[];
  macros: readonly MacroDeclaration[];
  commands: readonly CommandDeclaration[];
  views: readonly ViewDeclaration[];
  options: readonly OptionDeclaration[];
  settings: readonly SettingDeclaration[];
  /** By permission: what holding it lets another extension do, such as `run any command as you`. */
  consequences: Readonly<Record<string, string>>;
  actions: ActionSet;
}

/** CommonJS that requires only the SDK and the bundled modules. */
export interface CompiledScript {
  code: string;
  sourceMap?: string | undefined;
}

/** A page's script and stylesheet, which need nothing else. */
export interface CompiledView {
  script: string;
  style: string;
}

/** A package whose files lie in a folder: an official, an installed or a checked one. */
export interface Package {
  manifest: Manifest;
  folder: string;
  /** Changes whenever its content does. */
  revision: string;
  official: boolean;
  signature: SignatureState;
  /** The fingerprint of the key that signed it. */
  publisher: string | undefined;
  /** What is wrong with it, short of failing to load. */
  problems: readonly Problem[];
  /** These three reject when an installed package has been altered. */
  readFiles(): Promise<PackageFiles>;
  compileMain(): Promise<CompiledScript>;
  compileView(view: ViewDeclaration): Promise<CompiledView>;
}

/** A package of the installed set. */
export interface InstalledPackage extends Package {
  /** False too when its key is untrusted or its files were altered; `problems` says which. */
  enabled: boolean;
  /** What the user agreed to, those implied by its templates included, less what they revoked. */
  granted: readonly string[];
  revoked: readonly string[];
}
