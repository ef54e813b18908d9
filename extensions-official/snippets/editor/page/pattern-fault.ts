import { messageOf } from "@tabext/sdk";
import { RE2JS } from "re2js";

const LARGEST_PROGRAM = 2000;

/** Why the host would leave out a snippet that has this expression for an abbreviation. */
export function patternFault(pattern: string): string | undefined {
  try {
    const compiled = RE2JS.compile(pattern);
    // The host puts it into a group, which an open \Q would swallow the end of.
    RE2JS.compile(`(?:${pattern})$`);
    if (compiled.programSize() > LARGEST_PROGRAM) return "This expression is too large.";
    return compiled.matches("") ? "This expression matches when nothing is typed." : undefined;
  } catch (error) {
    const cause = messageOf(error).replace(/^error parsing regexp: /, "");
    const isUnsupported = /\(\?<?[=!]|\\[1-9]/.test(pattern);
    const hint = isUnsupported ? " RE2 has no look-around and no back-references." : "";
    return `This is no regular expression: ${cause}.${hint}`;
  }
}
