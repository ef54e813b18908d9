import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { describeJsonFault, findRepeatedJsonKeys } from "../../../sdk/shared/syntax-faults.ts";
import { refuse } from "../package-error.ts";
import { type ConfigDocument, lineFinder, refuseDepth } from "./document.ts";

function parseNodes(
  text: string,
  errors: ParseError[],
): { root: Node | undefined; value: unknown } {
  try {
    const root = parseTree(text, errors, { allowTrailingComma: true });
    return { root, value: root && getNodeValue(root) };
  } catch (error) {
    if (error instanceof RangeError) refuseDepth();
    throw error;
  }
}

/** Comments and trailing commas are allowed. */
export function parseJson(text: string): ConfigDocument {
  const errors: ParseError[] = [];
  const { root, value } = parseNodes(text, errors);
  const lineAt = lineFinder(text);
  const [fault] = errors;
  if (fault) {
    const column = fault.offset - text.slice(0, fault.offset).lastIndexOf("\n");
    const cause = describeJsonFault(printParseErrorCode(fault.error));
    refuse(cause, { line: lineAt(fault.offset), column });
  }
  return {
    value,
    warnings: findRepeatedJsonKeys(text),
    locate(path) {
      for (let length = path.length; root && length > 0; length--) {
        const node = findNodeAtLocation(root, path.slice(0, length));
        if (!node) continue;
        const isPlain = node.type === "number" || node.type === "boolean";
        const written = isPlain ? text.slice(node.offset, node.offset + node.length) : undefined;
        return { line: lineAt(node.offset), written };
      }
      return undefined;
    },
  };
}
