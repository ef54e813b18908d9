import { parse as parseBinary } from "@plist/binary.parse";
import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { messageOf } from "@tabext/sdk";
import { BadFile, textOf } from "./file.ts";

const childrenOf = (element: XmlElement): XmlElement[] =>
  element.children.filter((child) => child instanceof XmlElement);

// Not a plist library's reader: those trim strings, and a snippet's white space matters.
function valueOf(element: XmlElement | undefined): unknown {
  if (!element) return undefined;
  const children = childrenOf(element);
  switch (element.name) {
    case "plist":
      return valueOf(children[0]);
    case "array":
      return children.map(valueOf);
    case "dict":
      return Object.fromEntries(
        children.flatMap((child, index) =>
          child.name === "key" ? [[child.text, valueOf(children[index + 1])]] : [],
        ),
      );
    case "integer":
    case "real":
      return Number(element.text);
    case "true":
    case "false":
      return element.name === "true";
    default:
      return element.text;
  }
}

export function isBinaryPlist(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 6)) === "bplist";
}

export function parsePlist(bytes: Uint8Array): unknown {
  const xml = isBinaryPlist(bytes) ? undefined : textOf(bytes);
  try {
    if (xml === undefined) return parseBinary(bytes.slice().buffer);
    return valueOf(parseXml(xml.trimStart()).root ?? undefined);
  } catch (error) {
    const [cause] = messageOf(error).split(/ \(line \d|\n/);
    const line = error instanceof XmlError ? error.line : undefined;
    throw new BadFile(`It is not a valid property list: ${cause}.`, line);
  }
}
