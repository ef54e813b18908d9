import { decodeText, normalizeLineEnds } from "@tabext/sdk";
import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { doubtAboutCodePage, findStrayByte } from "../../../sdk/shared/encoding-faults.ts";
import { describeJsonFault } from "../../../sdk/shared/syntax-faults.ts";

/** Thrown for a file that cannot be imported at all. */
export class BadFile extends Error {
  readonly line: number | undefined;

  constructor(cause: string, line?: number) {
    super(cause);
    this.line = line;
  }
}

/** Refuses what would be read wrongly, since the result stays in the library. */
export function textOf(bytes: Uint8Array): string {
  const decoded = decodeText(bytes);
  const strayLine = findStrayByte(bytes, decoded);
  if (strayLine)
    throw new BadFile("This line is not UTF-8, while others are. Save it all as UTF-8.", strayLine);
  const doubt = doubtAboutCodePage(bytes, decoded);
  if (doubt) throw new BadFile(doubt.message, doubt.line);
  return normalizeLineEnds(decoded);
}

export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

export const fileNameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** The file's name without its ending. */
export const stemOf = (path: string): string => fileNameOf(path).replace(/(?<=.)\.[^.]*$/, "");

export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split("\n").length;

/** Reads JSON with comments and trailing commas. */
export function parseJson(text: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  // VS Code lets a string hold a raw tab, and people's snippets do.
  const fault = errors.find(({ error }) => printParseErrorCode(error) !== "InvalidCharacter");
  if (!fault) return value;
  const cause = describeJsonFault(printParseErrorCode(fault.error));
  throw new BadFile(cause, lineAt(text, fault.offset));
}
