import { homedir } from "node:os";
import { win32 } from "node:path";
import type { PathRules } from "../family.ts";
import { kernel32 } from "./dll.ts";

const DRIVE = /^[a-z]:\//i;
/** Not `//?/` or `//./`, which lead to devices and past every rule for names. */
const SHARE = /^\/\/(?![.?]\/)[^/]+\/(?!\.\.?(?:\/|$))[^/]+/;
/** A colon would name a stream of the file before it. */
// oxlint-disable-next-line no-control-regex
const FORBIDDEN_SIGN = /[<>:"/\\|?*\u0000-\u001f]/;
/** With any ending, these are devices in every folder. */
const DEVICE = /^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)/i;
const LONGEST_PATH = 32_768;

const getLongPathName = kernel32("uint GetLongPathNameW(str16 path, void *long, uint size)");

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
  const buffer = Buffer.alloc(2 * LONGEST_PATH);
  const length = getLongPathName(win32.toNamespacedPath(path), buffer, LONGEST_PATH);
  if (length === 0) return path;
  const name = win32.basename(buffer.toString("utf16le", 0, 2 * length));
  return win32.join(win32.dirname(path), name);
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
