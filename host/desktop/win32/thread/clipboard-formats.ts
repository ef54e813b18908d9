import { normalizeLineEnds, type RichText } from "@tabext/sdk";
import type { Formats, Item } from "../../tap/lender.ts";

/** The formats that Windows itself defines have a number, and no name. */
const FORMAT = { text: "#13", html: "HTML Format", rtf: "Rich Text Format" };
const FRAGMENT = {
  start: "<html><body><!--StartFragment-->",
  end: "<!--EndFragment--></body></html>",
};
/** Their table or list stands outside the fragment. */
const NEEDS_PARENT = /^\s*<(col|colgroup|thead|tbody|tr|td|th|li)\b/i;
const BODY = /<body\b[^>]*>(.*)<\/body>/is;
const FRAGMENT_MARKS = /<!-- ?(Start|End)Fragment ?-->/g;

export const toWindowsLines = (text: string): string => text.replace(/\r?\n/g, "\r\n");

/** `CF_HTML`: UTF-8, behind a header that gives the places of its parts in bytes. */
function wrapHtml(html: string): Buffer {
  const headerWith = (places: Record<string, number>): string =>
    Object.entries(places).reduce(
      (header, [name, place]) => `${header}${name}:${String(place).padStart(10, "0")}\r\n`,
      "Version:0.9\r\n",
    );
  const StartHTML = headerWith({
    StartHTML: 0,
    EndHTML: 0,
    StartFragment: 0,
    EndFragment: 0,
  }).length;
  const StartFragment = StartHTML + FRAGMENT.start.length;
  const EndFragment = StartFragment + Buffer.byteLength(html);
  const EndHTML = EndFragment + FRAGMENT.end.length;
  const header = headerWith({ StartHTML, EndHTML, StartFragment, EndFragment });
  return Buffer.from(`${header}${FRAGMENT.start}${html}${FRAGMENT.end}\0`);
}

function unwrapHtml(bytes: Buffer): string | undefined {
  const [header = ""] = bytes.toString("latin1", 0, 4096).split("<", 1);
  const placeOf = (name: string): number =>
    Number(new RegExp(`${name}:\\s*(\\d+)`, "i").exec(header)?.[1]);
  const part = (name: string): string | undefined => {
    const [start, end] = [placeOf(`Start${name}`), placeOf(`End${name}`)];
    return start <= end && end <= bytes.length ? bytes.toString("utf8", start, end) : undefined;
  };
  const fragment = part("Fragment");
  const body = NEEDS_PARENT.test(fragment ?? "") ? BODY.exec(part("HTML") ?? "")?.[1] : undefined;
  return body?.replace(FRAGMENT_MARKS, "") ?? fragment;
}

/** A block of memory may be longer than the text in it. */
function textIn(bytes: Buffer | undefined, encoding: BufferEncoding): string | undefined {
  return bytes?.toString(encoding).split("\0", 1)[0];
}

export const CLIPBOARD_FORMATS: Formats = {
  // Each holds the number 0. The last is older, and clipboard managers know it.
  noHistory: [
    "ExcludeClipboardContentFromMonitorProcessing",
    "CanIncludeInClipboardHistory",
    "CanUploadToCloudClipboard",
    "Clipboard Viewer Ignore",
  ],

  itemOf({ text, html, rtf }): Item {
    const item: Item = new Map();
    if (rtf !== undefined) item.set(FORMAT.rtf, Buffer.from(`${rtf}\0`));
    if (html !== undefined) item.set(FORMAT.html, wrapHtml(html));
    return item.set(FORMAT.text, Buffer.from(`${toWindowsLines(text)}\0`, "utf16le"));
  },

  richTextOf(read): RichText {
    const wrapped = read(FORMAT.html);
    const html = wrapped && unwrapHtml(wrapped);
    const rtf = textIn(read(FORMAT.rtf), "utf8");
    const text = normalizeLineEnds(textIn(read(FORMAT.text), "utf16le") ?? "");
    return { text, ...(html && { html }), ...(rtf && { rtf }) };
  },
};
