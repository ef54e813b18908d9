/** Text into and out of AppleScript's own notation. */

const PLACEHOLDER = /\{popclip ([^{}"]+)\}/gi;
/** Strings, comments and piped names, inside which a quote means something else; then placeholders. */
const TOKEN = /"(?:[^"\\]|\\[^])*"|(?:--|#).*|\(\*[^]*?\*\)|\|[^|\n]*\||\{popclip [^{}"]+\}/gi;

function escape(text: string): string {
  return text.replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
}

/** Fills `{popclip text}` and its like so that each value is a string or a number, never code. */
export function fillAppleScript(
  source: string,
  valueOf: (name: string) => string | undefined,
): string {
  return source.replace(TOKEN, (token) => {
    const isInString = token.startsWith('"');
    if (!isInString && !token.startsWith("{")) return token;
    return token.replace(PLACEHOLDER, (_placeholder, name: string, at: number) => {
      const value = valueOf(name) ?? "";
      if (!isInString) return /^\d+$/.test(value) ? value : `"${escape(value)}"`;
      // A lone backslash before the placeholder would swallow the value's first escape.
      const isAfterBackslash = /(?<!\\)(\\\\)*\\$/.test(token.slice(0, at));
      return (isAfterBackslash ? "\\" : "") + escape(value);
    });
  });
}

/** Reads what `osascript -s s` prints. A record or an app's object comes back as its text. */
export function readAppleScriptValue(printed: string): unknown {
  const text = printed.replace(/\n$/, "");
  if (text === "" || text === "missing value") return undefined;
  const json = text.replace(/"(?:[^"\\]|\\[^])*"|[{}]/g, (token) => {
    if (token.length === 1) return token === "{" ? "[" : "]";
    return token.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1));
  });
  try {
    return JSON.parse(json);
  } catch {
    return text;
  }
}
