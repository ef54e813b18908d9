const FAULTS: Record<string, string> = {
  CommaExpected: "a comma is missing before this",
  ColonExpected: "a colon is missing",
  ValueExpected: "a value is missing",
  PropertyNameExpected: "a key in double quotes is expected",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "something follows the last closing brace",
  UnexpectedEndOfString: "a string is not closed (write a line break as \\n)",
  InvalidEscapeCharacter: "a backslash starts no escape (write a backslash as \\\\)",
  InvalidSymbol: 'this is no JSON value (keys and text need straight double quotes, ")',
};

/**
 * A sentence that tells a user what to mend in their JSON. The caller adds the place.
 * `code` names the fault as jsonc-parser's `printParseErrorCode` does, such as `ColonExpected`.
 */
export function describeJsonFault(code: string): string {
  const cause = FAULTS[code] ?? code.replace(/\B[A-Z]/g, " $&").toLowerCase();
  return `This is not valid JSON: ${cause}.`;
}
