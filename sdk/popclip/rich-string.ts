import { escapeRtf, RTF_STYLES, rtfDocument, rtfToHtml } from "./format/rtf.ts";
import { library } from "./libraries.ts";

const STYLES: Record<string, string> = {
  ...RTF_STYLES,
  strong: "b",
  em: "i",
  del: "strike",
  code: "f1",
  pre: "f1",
  blockquote: "li720",
  h1: "b\\fs48",
  h2: "b\\fs36",
  h3: "b\\fs28",
  h4: "b",
  h5: "b",
  h6: "b",
};
const BLOCK = /^(p|div|li|tr|pre|blockquote|h[1-6])$/;
const UNSEEN = /^(script|style|title)$/;

let latestConversion: { html: string; rtf: string } | undefined;

function openGroup(tag: string, href: string | undefined): string {
  if (tag === "a" && href) {
    const target = escapeRtf(href.replaceAll('"', "%22"));
    return `{\\field{\\*\\fldinst HYPERLINK "${target}"}{\\fldrslt\\ul `;
  }
  const style = Object.hasOwn(STYLES, tag) ? `\\${STYLES[tag]} ` : "";
  return `{{${style}${{ li: "\\bullet\\tab ", br: "\\line " }[tag] ?? ""}`;
}

export function htmlToRtf(html: string): string {
  const open: string[] = [];
  let body = "";
  let atLineStart = true;
  const parser = new (library("htmlparser2").Parser)({
    onopentag(tag, attributes) {
      open.push(tag);
      body += openGroup(tag, attributes["href"]);
    },
    ontext(text) {
      if (open.some((tag) => UNSEEN.test(tag))) return;
      const shown = open.includes("pre") ? text : text.replace(/[ \t\r\n]+/g, " ");
      if (atLineStart && shown === " ") return;
      body += escapeRtf(shown);
      atLineStart = false;
    },
    onclosetag(tag) {
      open.pop();
      const endsLine = BLOCK.test(tag) && !atLineStart;
      body += endsLine ? "\\par}}\n" : "}}";
      atLineStart ||= endsLine;
    },
  });
  parser.end(html);
  latestConversion = { html, rtf: rtfDocument(body) };
  return latestConversion.rtf;
}

/** RTF that was just made from HTML gives that back, with the links and headings that it had. */
export function htmlBehind(rtf: string): string {
  return rtf === latestConversion?.rtf ? latestConversion.html : rtfToHtml(rtf);
}

/** Formatted text, which converts between RTF, HTML and Markdown. */
export class RichString {
  readonly #source: string;
  readonly #format: string;

  constructor(source: string, options: { format?: string } = {}) {
    this.#source = String(source);
    this.#format = options.format ?? "rtf";
  }

  get html(): string {
    if (this.#format === "rtf") return rtfToHtml(this.#source);
    if (this.#format === "html") return this.#source;
    return library("@tabext/markdown").parse(this.#source, { async: false });
  }

  get rtf(): string {
    return this.#format === "rtf" ? this.#source : htmlToRtf(this.html);
  }
}

export function htmlToText(html: string): string {
  const { DomUtils, parseDocument } = library("htmlparser2");
  return DomUtils.textContent(parseDocument(html.replace(/<br\s*\/?>/gi, "\n")));
}
