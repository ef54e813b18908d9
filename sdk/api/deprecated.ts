import * as encoding from "../shared/encoding-faults.ts";
import * as syntax from "../shared/syntax-faults.ts";
import type { Problem } from "./common.ts";

/** @deprecated Words a fault that jsonc-parser has named. It is kept for released extensions. */
export function describeJsonFault(code: string): string {
  return syntax.describeJsonFault(code);
}

/** @deprecated Warns of a file that is not Windows-1252. It is kept for released extensions. */
export function doubtAboutCodePage(bytes: Uint8Array, decoded: string): Problem | undefined {
  return encoding.doubtAboutCodePage(bytes, decoded);
}

/** @deprecated The line of a stray byte in UTF-8. It is kept for released extensions. */
export function findStrayByte(bytes: Uint8Array, decoded: string): number | undefined {
  return encoding.findStrayByte(bytes, decoded);
}
