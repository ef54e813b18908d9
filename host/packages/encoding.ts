import { decodeText, type Problem } from "@tabext/sdk";
import { isUtf8 } from "node:buffer";
import { doubtAboutCodePage, findStrayByte } from "../../sdk/shared/encoding-faults.ts";
import type { PackageFiles } from "../../signing/files.ts";

/** Configs and scripts, which Tabext itself reads as text. */
const TEXT_FILE =
  /^Config(\.[^./]+)?$|\.([cm]?[jt]sx?|json|css|applescript|(ba|z)?sh|py|rb|pl|php)$/i;

const GUESSED = "This file is not UTF-8, and was read as Windows-1252. Save it as UTF-8.";
const STRAY_BYTE =
  "This line has a byte that is not UTF-8, so the whole file was read as Windows-1252, and its " +
  "text is garbled. Mend the line, or save the file as UTF-8.";

/** A package goes to other people, so its author hears even of a guess that looks right. */
export function encodingProblems(content: Uint8Array): Problem[] {
  // UTF-16 and binary plists have zero bytes.
  if (isUtf8(content) || content.includes(0)) return [];
  const text = decodeText(content);
  const line = findStrayByte(content, text);
  if (line) return [{ severity: "warning", line, message: STRAY_BYTE }];
  return [doubtAboutCodePage(content, text) ?? { severity: "warning", message: GUESSED }];
}

export function encodingProblemsIn(files: PackageFiles): Problem[] {
  return [...files]
    .filter(([file]) => TEXT_FILE.test(file))
    .flatMap(([file, { content }]) => encodingProblems(content).map((each) => ({ ...each, file })));
}
