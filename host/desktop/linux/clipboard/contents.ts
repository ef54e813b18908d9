import { decodeText, type RichText } from "@tabext/sdk";

/** A selection in one format, with what X11 needs to carry it. */
export interface Format {
  type: string;
  /** The bits in each element: 8, 16 or 32. */
  unit: number;
  data: Buffer;
}

/** A selection in every format that it has, by target. */
export type Contents = ReadonlyMap<string, Format>;

const UTF8_TARGETS = ["UTF8_STRING", "text/plain;charset=utf-8", "text/plain"];
export const TEXT_TARGETS = [...UTF8_TARGETS, "STRING"];
export const HTML_TARGET = "text/html";
export const RTF_TARGETS = ["text/rtf", "application/rtf"];

/** Without it, some apps read HTML as Latin-1. Browsers put the same before what they copy. */
const CHARSET_TAG = '<meta http-equiv="content-type" content="text/html; charset=utf-8">';

export function contentsOf({ text, html, rtf }: RichText): Map<string, Format> {
  const contents = new Map<string, Format>();
  const add = (target: string, data: Buffer, type = target): void => {
    contents.set(target, { type, unit: 8, data });
  };
  const utf8 = Buffer.from(text);
  for (const target of UTF8_TARGETS) add(target, utf8);
  add("TEXT", utf8, "UTF8_STRING");
  if (!/[\u0100-\uffff]/.test(text)) add("STRING", Buffer.from(text, "latin1"));
  if (html !== undefined) add(HTML_TARGET, Buffer.from(CHARSET_TAG + html));
  if (rtf !== undefined) for (const target of RTF_TARGETS) add(target, Buffer.from(rtf));
  return contents;
}

export function richTextOf(contents: Contents): RichText {
  const first = (targets: string[]): Format | undefined =>
    targets.map((target) => contents.get(target)).find((format) => format !== undefined);
  const plain = first(TEXT_TARGETS);
  const html = contents.get(HTML_TARGET);
  const rtf = first(RTF_TARGETS);
  return {
    text: plain?.data.toString(plain.type === "STRING" ? "latin1" : "utf8") ?? "",
    ...(html && { html: decodeText(html.data).replace(CHARSET_TAG, "") }),
    ...(rtf && { rtf: decodeText(rtf.data) }),
  };
}
