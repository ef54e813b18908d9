import { decodeText } from "@tabext/sdk";
import type { PackageFiles } from "../../../signing/files.ts";
import { inMegabytes, PACKAGE_LIMITS } from "../limits.ts";
import { inFile, refuse } from "../package-error.ts";
import { findMarker, type Marker } from "../snippet/marker.ts";
import { tidyFile } from "../snippet/tidy.ts";
import { checkExpandedSize, type ConfigDocument } from "./document.ts";

/** In order of precedence. Any other `Config.*` comes last, and is read as a snippet. */
const SUFFIXES = ["plist", "json", "yaml", "yml", "js", "ts"];
const CONFIG_NAME = /^Config(?:\.([^./]+))?$/;

export interface ConfigFile {
  file: string;
  document: ConfigDocument;
  /** The whole text, when the config is a header in a script. */
  script?: string | undefined;
  marker?: Marker | undefined;
}

function suffixOf(file: string): string {
  return CONFIG_NAME.exec(file)?.[1]?.toLowerCase() ?? "";
}

function chooseFile(files: PackageFiles): string {
  const paths = Array.from(files.keys()).sort();
  const candidates = paths.filter((path) => CONFIG_NAME.test(path));
  const ranked = SUFFIXES.flatMap((suffix) => candidates.filter((c) => suffixOf(c) === suffix));
  const chosen = ranked[0] ?? candidates[0];
  if (chosen !== undefined) return chosen;
  const near = paths.find((path) => /(^|\/)config\.(plist|json|ya?ml|js|ts)(\.txt)?$/i.test(path));
  const hint = near ? ` It has ${near}, but the name must be exact and the file at the top.` : "";
  const names = "Config.yaml, Config.json, Config.plist, Config.js or Config.ts";
  return refuse(`The package has no config file (${names}).${hint}`);
}

/** Each parser is loaded only for a file that needs it. */
async function parse(file: string, content: Uint8Array): Promise<Omit<ConfigFile, "file">> {
  const suffix = suffixOf(file);
  if (suffix === "plist" && Buffer.from(content.subarray(0, 6)).toString() === "bplist") {
    return { document: (await import("../popclip/binary-plist.ts")).parseBinaryPlist(content) };
  }
  const text = tidyFile(decodeText(content));
  if (text.trim() === "") refuse("The config is empty.");
  if (suffix === "plist")
    return { document: (await import("../popclip/xml-plist.ts")).parseXmlPlist(text) };
  if (suffix === "json") return { document: (await import("./json.ts")).parseJson(text) };
  if (suffix === "yaml" || suffix === "yml") {
    return { document: (await import("./yaml.ts")).parseYaml(text), marker: findMarker(text) };
  }
  const { document, isCode, marker } = (await import("../snippet/header.ts")).parseSnippet(text);
  return { document, marker, script: isCode ? text : undefined };
}

export async function readConfigFile(files: PackageFiles): Promise<ConfigFile> {
  const file = chooseFile(files);
  const content = files.get(file)?.content ?? new Uint8Array();
  return inFile(file, async () => {
    if (content.length > PACKAGE_LIMITS.configBytes) {
      refuse(`The config passes the limit of ${inMegabytes(PACKAGE_LIMITS.configBytes)}.`);
    }
    const parsed = await parse(file, content);
    checkExpandedSize(parsed.document.value);
    return { file, ...parsed };
  });
}
