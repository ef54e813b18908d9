import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import type { Problem } from "@tabext/sdk";
import { describeRepeatedKey } from "../../../sdk/shared/syntax-faults.ts";
import { PACKAGE_LIMITS } from "../limits.ts";
import { childOf, type ConfigDocument, lineFinder, refuseDepth } from "../manifest/document.ts";
import { refuse } from "../package-error.ts";

function parseRoot(text: string): XmlElement | null {
  try {
    return parseXml(text, { includeOffsets: true }).root;
  } catch (error) {
    if (error instanceof RangeError) refuseDepth();
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.replace(/ \(line \d+[^]*/, "");
    return refuse(`This is not a valid plist: ${cause}.`, {
      line: error.line,
      column: error.column,
    });
  }
}

function elementsOf(parent: XmlElement): XmlElement[] {
  return parent.children.filter((child) => child instanceof XmlElement);
}

/** Apple's parser lets blank lines precede the declaration, and XML does not. */
function blankDeclaration(text: string): string {
  return text.replace(/^\s*<\?xml[^>]*>/, (start) => start.replace(/[^\n]/g, " "));
}

export function parseXmlPlist(text: string): ConfigDocument {
  const lineAt = lineFinder(text);
  /** For each collection, where its members start. */
  const offsets = new Map<unknown, Map<string | number, number>>();
  const warnings: Problem[] = [];

  function fail(element: XmlElement, cause: string): never {
    refuse(`This is not a valid plist: ${cause}.`, { line: lineAt(element.start) });
  }

  function readDictionary(element: XmlElement, depth: number): unknown {
    const children = elementsOf(element);
    const entries: [string, unknown][] = [];
    const starts = new Map<string, number>();
    for (const [index, key] of children.entries()) {
      if (index % 2 === 1) continue;
      const member = children[index + 1];
      if (key.name !== "key") fail(key, `<${key.name}> stands where a <key> should`);
      if (!member || member.name === "key") fail(key, `the key "${key.text}" has no value`);
      entries.push([key.text, read(member, depth + 1)]);
      const first = starts.get(key.text);
      if (first !== undefined) {
        warnings.push(describeRepeatedKey(key.text, lineAt(first), lineAt(key.start)));
      }
      starts.set(key.text, key.start);
    }
    const dictionary = Object.fromEntries(entries);
    offsets.set(dictionary, starts);
    return dictionary;
  }

  function readArray(element: XmlElement, depth: number): unknown {
    const children = elementsOf(element);
    const array = children.map((child) => read(child, depth + 1));
    offsets.set(array, new Map(children.map((child, index) => [index, child.start])));
    return array;
  }

  function read(element: XmlElement, depth: number): unknown {
    if (depth > PACKAGE_LIMITS.configDepth) refuseDepth();
    switch (element.name) {
      case "dict":
        return readDictionary(element, depth);
      case "array":
        return readArray(element, depth);
      case "true":
      case "false":
        return element.name === "true";
      case "integer":
      case "real":
        if (Number.isNaN(Number(element.text))) fail(element, `"${element.text}" is no number`);
        return Number(element.text);
      case "string":
      case "date":
      case "data":
        return element.text;
      case "key":
        return fail(element, `the <key> "${element.text}" stands outside a <dict>`);
      default:
        return fail(element, `<${element.name}> is no kind of value`);
    }
  }

  const root = parseRoot(blankDeclaration(text));
  const top = root?.name === "plist" ? elementsOf(root)[0] : root;
  const value = top ? read(top, 0) : undefined;
  return {
    value,
    warnings,
    locate(path) {
      let offset: number | undefined;
      let current = value;
      for (const step of path) {
        offset = offsets.get(current)?.get(step) ?? offset;
        current = childOf(current, step);
      }
      return offset === undefined ? undefined : { line: lineAt(offset) };
    },
  };
}
