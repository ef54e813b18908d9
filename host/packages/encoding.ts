import { decodeText, type Problem } from "@tabext/sdk";
import { isUtf8 } from "node:buffer";
import type { PackageFiles } from "../../signing/files.ts";
import { doubtAboutCodePage, isSingleByte } from "../system/code-page.ts";
import { PACKAGE_LIMITS } from "./limits.ts";

/** Configs and scripts, which Tabext itself reads as text. */
const TEXT_FILE =
  /^Config(\.[^./]+)?$|\.([cm]?[jt]sx?|json|css|applescript|(ba|z)?sh|py|rb|pl|php)$/i;

/** A package goes to other people, so its author hears even of a guess that looks right. */
export function encodingProblems(content: Uint8Array): Problem[] {
  // UTF-16 and binary plists have zero bytes.
  if (isUtf8(content) || content.includes(0)) return [];
  const start = content.subarray(0, PACKAGE_LIMITS.configBytes);
  const text = decodeText(start);
  if (!isSingleByte(start, text)) return [];
  const message = "This file is not UTF-8, and was read as Windows-1252. Save it as UTF-8.";
  return [doubtAboutCodePage(start, text) ?? { severity: "warning", message }];
}

export function encodingProblemsIn(files: PackageFiles): Problem[] {
  return [...files]
    .filter(([file]) => TEXT_FILE.test(file))
    .flatMap(([file, { content }]) => encodingProblems(content).map((each) => ({ ...each, file })));
}
