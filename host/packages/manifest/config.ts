import type { MacroDeclaration } from "@tabext/sdk";
import type { OptionRule } from "../option-rule.ts";
import type { Manifest, OptionDeclaration } from "../package.ts";
import type { Dictionary } from "./document.ts";

// These keys have the same form in a config as in a manifest.
type Identity = Pick<Manifest, "identifier" | "version" | "description" | "platforms">;
type Activation = Pick<Manifest, "bundled" | "activate" | "awaited">;
type Declarations = Pick<Manifest, "sources" | "scopes" | "commands" | "views" | "settings">;

/** A config that has passed the schema. The keys of actions are left to their own reader. */
export interface Config extends Dictionary, Partial<Identity & Activation & Declarations> {
  name: string;
  sdk?: string;
  main?: string;
  "in settings"?: boolean;
  permissions?: Dictionary | string[];
  snippets?: unknown[];
  macros?: (string | MacroDeclaration)[];
  options?: OptionConfig[];
  consequences?: Record<string, string>;
}

export interface OptionConfig {
  identifier?: string;
  type: OptionDeclaration["type"];
  label?: string;
  description?: string;
  "default value"?: string | number | boolean;
  values?: string[];
  "value labels"?: string[];
  "allow other"?: boolean;
  "allow none"?: boolean;
  multiline?: boolean;
  hidden?: boolean;
  per?: string;
  "shown when"?: string;
  "must be"?: OptionRule["kind"];
  "at least"?: number;
  "at most"?: number;
  "must match"?: string;
  "rule hint"?: string;
}

export interface SnippetConfig {
  key: string;
  expand?: string;
  url?: string;
  label?: string;
  description?: string;
  abbreviation?: string;
  word_boundary?: boolean;
  follow_case?: boolean;
  regex?: boolean;
  html?: string;
  icon?: string;
  keywords?: string[] | string;
  plain?: boolean;
  insert?: "auto" | "paste" | "type";
  key_delay?: number;
}
