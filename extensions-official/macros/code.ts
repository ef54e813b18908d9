import { codeOf, messageOf, TabextError, type MacroCall, type MacroHandler } from "@tabext/sdk";

const LITERAL = /^(true|false|null|undefined|True|False|None|"[^"]*"|'[^']*')[,;]?$/;
const SECOND_PROPERTY = /^[^,|]*,\s*[\w$]+:\s*\S/;

/** What the template's author wrote, with a word in place of each nested value. */
export function authoredText(call: MacroCall): string {
  return call.parts.map((part) => (part.isValue ? "value" : part.text)).join("");
}

/** `{name: …}` is how code is spaced. `{{name: …}}` is always meant as a macro. */
export function isSpacedLikeCode(call: MacroCall): boolean {
  return call.spelling === "single" && /^\s/.test(authoredText(call));
}

/** As in `{shell: true}` or `{fill: "red", stroke: "blue"}`. */
export function startsWithLiteral(call: MacroCall): boolean {
  if (call.spelling === "double") return false;
  const text = authoredText(call).trim();
  const firstValue = SECOND_PROPERTY.test(text) ? text.slice(0, text.indexOf(",")) : text;
  return LITERAL.test(firstValue);
}

/** As in `{random: seed, size: 3}`. */
export function hasSecondProperty(call: MacroCall): boolean {
  return call.spelling === "single" && SECOND_PROPERTY.test(authoredText(call));
}

/** What is refused as a mistake may still be code, so the error says how to keep it. */
export function withEscapeHint(handler: MacroHandler): MacroHandler {
  return async (argument, call) => {
    try {
      return await handler(argument, call);
    } catch (error) {
      if (codeOf(error) !== "invalid" || call.spelling === "double") throw error;
      const hint = "If this is no macro, put a backslash before its opening brace.";
      throw new TabextError("invalid", `${messageOf(error)} ${hint}`);
    }
  };
}
