import { decodeText, messageOf, TabextError } from "@tabext/sdk";
import type { PackageFiles } from "../../../signing/files.ts";
import { decodeLzfse } from "./lzfse/decode.ts";

/** All of a package's code together, unpacked. It has to fit in a sandbox. */
const MAX_SCRIPT_BYTES = 24 * 1024 * 1024;

const SCRIPT_FILE = /(?<!\.d)\.(c?js|ts|json)(\.lzfse)?$/i;

/** The text of each file that `require` could load, and of the `entries`, whatever their names. */
export function readScriptFiles(
  files: PackageFiles,
  entries: readonly string[],
): Map<string, string> {
  const texts = new Map<string, string>();
  let room = MAX_SCRIPT_BYTES;
  for (const [path, { content }] of files) {
    if (!SCRIPT_FILE.test(path) && !entries.includes(path)) continue;
    try {
      const bytes = /\.lzfse$/i.test(path) ? decodeLzfse(content, room) : content;
      room -= bytes.length;
      if (room < 0) throw new Error("The package has more than 24 MB of code.");
      texts.set(path, decodeText(bytes));
    } catch (error) {
      throw new TabextError("invalid", `${path}: ${messageOf(error)}`);
    }
  }
  return texts;
}
