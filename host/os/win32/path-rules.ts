import { homedir } from "node:os";
import { win32 } from "node:path";
import type { PathRules } from "../family.ts";
import { INVALID_HANDLE, kernel32, textAt } from "./dll.ts";

const DRIVE = /^[a-z]:\//i;
/** Not `//?/` or `//./`, which lead to devices and past every rule for names. */
const SHARE = /^\/\/(?![.?]\/)[^/]+\/(?!\.\.?(?:\/|$))[^/]+/;
/** A colon would name a stream of the file before it. */
// oxlint-disable-next-line no-control-regex
const FORBIDDEN_SIGN = /[<>:"/\\|?*\u0000-\u001f]/;
/** With any ending, these are devices in every folder. */
const DEVICE = /^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)/i;
/** WIN32_FIND_DATAW. */
const FOUND = { size: 592, name: 44 };

const findFirstFile = kernel32("intptr FindFirstFileW(str16 path, void *found)");
const findClose = kernel32("int FindClose(intptr search)");

const spell = (path: string): string => path.replaceAll("\\", "/");

/** Only letters that are each other's two cases: to NTFS, the Kelvin sign is no K. */
function foldLetter(letter: string): string {
  const lower = letter.toLowerCase();
  return lower.toUpperCase() === letter ? lower : letter;
}

/** Beyond the first 65,536 characters NTFS knows no case, and this pattern matches none. */
const fold = (path: string): string => spell(path).replace(/[A-Z\u0080-\uffff]/g, foldLetter);

/** `CONFIG~1.JSO` is `config.json`. Unlike `realpath`, this follows no link. */
function withLongName(path: string): string {
  if (!win32.basename(path).includes("~")) return path;
  const found = Buffer.alloc(FOUND.size);
  const search = findFirstFile(win32.toNamespacedPath(path), found);
  if (search === INVALID_HANDLE) return path;
  findClose(search);
  return win32.join(win32.dirname(path), textAt(found, FOUND.name));
}

export const windowsPaths: PathRules = {
  configFolder: () => process.env["APPDATA"] || win32.join(homedir(), "AppData", "Roaming"),
  spell,
  fold,
  isFull: (path) => DRIVE.test(spell(path)) || SHARE.test(spell(path)),
  shareOf: (path) => SHARE.exec(fold(path))?.[0],
  // Windows drops a last dot or space, so that such a name stands for another.
  holdsName: (name) => !FORBIDDEN_SIGN.test(name) && !DEVICE.test(name) && !/[. ]$/.test(name),
  withLongName,
  keepsRunBits: false,
};
