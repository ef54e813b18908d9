import { optionText } from "../../shared/option-text.ts";

interface UrlStyle {
  cleanQuery: boolean;
  spacesAsPlus: boolean;
  /** Wraps the text in double quotes, as for an exact search. */
  verbatim: boolean;
  options: Readonly<Record<string, unknown>>;
}

const PLACEHOLDER = /\*\*\*|\{popclip (?:text|option ([^}]+))\}/gi;

/** Half a surrogate pair, as a cut selection may have, cannot be encoded. */
export function percentEncode(text: string): string {
  return encodeURIComponent(text.toWellFormed());
}

/** An option that stands for the site may hold a scheme, a port or a path, which must stay such. */
function encodeOption(value: string, before: string): string {
  const isSite = /^([a-z][\w+.-]*:\/\/[^/?#]*)?$/i.test(before);
  return isSite
    ? percentEncode(value).replace(/%3A|%2F/g, decodeURIComponent)
    : percentEncode(value);
}

/** Fills every placeholder in one pass, so that a value is never read as another. */
export function fillUrlTemplate(template: string, text: string, style: UrlStyle): string {
  const cleaned = style.cleanQuery ? text.trim().replace(/\s+/g, " ") : text.trim();
  const encoded = percentEncode(style.verbatim ? `"${cleaned}"` : cleaned);
  const query = style.spacesAsPlus ? encoded.replaceAll("%20", "+") : encoded;
  const options = new Map(
    Object.entries(style.options).map(([id, value]) => [id.toLowerCase(), value]),
  );
  return template
    .trim()
    .replace(PLACEHOLDER, (_all, id: string | undefined, at: number, whole: string) =>
      id === undefined
        ? query
        : encodeOption(optionText(options.get(id.toLowerCase())), whole.slice(0, at)),
    );
}
