import { decodeHTML } from "entities";
import { marked } from "marked";
import { isText, type Piece, translate } from "../../template/pieces.ts";

/** Stands for a macro while a converter works on the text around it. */
const STAND_IN = /tabextmacro(\d+)x/g;

function convert(pieces: readonly Piece[], converter: (text: string) => string): Piece[] {
  const texts = pieces.map((piece, index) => (isText(piece) ? piece : `tabextmacro${index}x`));
  return translate(converter(texts.join("")), STAND_IN, ([, index]) => pieces[Number(index)]);
}

/** As in espanso, a single paragraph goes without its tags. */
export function markdownToHtml(pieces: readonly Piece[]): Piece[] {
  return convert(pieces, (markdown) => {
    const html = marked(markdown, { async: false }).trim();
    return html.lastIndexOf("<p>") === 0 && html.endsWith("</p>") ? html.slice(3, -4) : html;
  });
}

/** What an app that takes no formatting gets. */
export function htmlToText(pieces: readonly Piece[]): Piece[] {
  return convert(pieces, (html) => {
    const lines = html
      .replace(/\s+/g, " ")
      .replace(/ ?<(?:br ?\/?|\/(?:p|div|li|tr|h\d))> ?/gi, "\n");
    return decodeHTML(lines.replace(/<[^<>]*>/g, "")).trim();
  });
}
