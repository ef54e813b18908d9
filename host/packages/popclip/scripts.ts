import { decodeText, messageOf, TabextError } from "@tabext/sdk";
import type { PackageFiles } from "../../../signing/files.ts";
import { type ActionSet, scriptsOf } from "../action.ts";
import { decodeLzfse } from "./lzfse/decode.ts";

/** All of a package's code together, unpacked. It has to fit in a sandbox. */
const MAX_SCRIPT_BYTES = 24 * 1024 * 1024;

const SCRIPT_FILE = /(?<!\.d)\.(c?js|ts|json)(\.lzfse)?$/i;

/** PopClip's scripts may use these without saying so. Each is asked for only if the code names it. */
const PERMISSIONS_BY_WORD: readonly [RegExp, string][] = [
  [/\bpasteboard\b/, "clipboard"],
  [/\bpressKeys?\b/, "keys"],
  [/\bauthsecret\b/, "secrets"],
  [/\brunShortcut\b/, "programs:shortcuts"],
];

const PERMISSIONS_BY_ENTITLEMENT = new Map([
  ["network", ["network:*", "network:localhost", "network:127.0.0.1"]],
  ["script", ["programs:osascript"]],
]);

/** The text of each file that `require` could load, and of those that the actions name. */
export function readScriptFiles(files: PackageFiles, actions: ActionSet): Map<string, string> {
  const entries = scriptsOf(actions).flatMap((script) => ("file" in script ? [script.file] : []));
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

export function codePermissions(code: string, entitlements: readonly string[]): string[] {
  return [
    ...PERMISSIONS_BY_WORD.filter(([word]) => word.test(code)).map(([, name]) => name),
    ...entitlements.flatMap((name) => PERMISSIONS_BY_ENTITLEMENT.get(name) ?? []),
  ];
}
