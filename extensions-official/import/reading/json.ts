import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { describeJsonFault } from "../../../sdk/shared/syntax-faults.ts";
import { BadFile, lineAt } from "./file.ts";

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
