import type { Dictionary } from "../manifest/document.ts";
import type { Reporter } from "../manifest/read-context.ts";
import { importsSdk, languageOf } from "./header.ts";
import type { PackageFormat } from "./marker.ts";

/** A file whose config is a header in its own comments. */
export interface HeadedScript {
  file: string;
  text: string;
  format: PackageFormat;
}

const SCRIPT_SUFFIX = /\.[jt]s$/i;

/** The config's keys that say what the code under a header is. */
export function scriptRole(script: HeadedScript, config: Dictionary, report: Reporter): Dictionary {
  const { file, text, format } = script;
  const language = languageOf(config);
  if (config["language"] !== undefined && !language) {
    report.fail(["language"], "The language must be javascript, typescript or applescript.");
  }
  if (language === "applescript") return { "applescript file": file };
  if (!language && config["interpreter"] !== undefined) return { "shell script file": file };
  if (language || SCRIPT_SUFFIX.test(file)) {
    if (format === "tabext" && importsSdk(text)) return { main: file, module: undefined };
    const isModule = config["module"] === undefined ? !language : config["module"] !== false;
    return isModule ? { module: file } : { "javascript file": file, module: undefined };
  }
  if (text.startsWith("#!")) return { "shell script file": file };
  if (/\.applescript$/i.test(file)) return { "applescript file": file };
  const keys = '"language: javascript", "language: applescript" or "interpreter: PROGRAM"';
  return report.fail([], `The header does not say what the code is. Add ${keys}.`);
}
