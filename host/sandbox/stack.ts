import { SourceMap } from "node:module";
import { SCRIPT_NAME } from "../../sdk/runtime/messages.ts";

const POSITION = new RegExp(`${SCRIPT_NAME}:(\\d+):(\\d+)`, "g");
const FRAME = /^\s+at /;
/** V8 calls every nameless function `eval`, since that is how the script was run. */
const NAMELESS_FRAME = /^(\s+at (?:async )?)(?:\w+\.)?eval(?: \[as \w+\])? \((.*)\)$/;

function parseSourceMap(text: string | undefined): SourceMap | undefined {
  try {
    return text ? new SourceMap(JSON.parse(text)) : undefined;
  } catch {
    return undefined;
  }
}

/** Gives a function that points a text's stack at the author's files, and drops other frames. */
export function createStackMapper(sourceMap: string | undefined): (text: string) => string {
  let map: SourceMap | undefined;

  function locate(_position: string, line: string, column: string): string {
    // Parsed at the first error, which most runs never have.
    map ??= parseSourceMap(sourceMap);
    const lineInScript = Number(line) - 1;
    const entry = map?.findEntry(lineInScript - 1, Number(column) - 1);
    if (!entry || !("originalSource" in entry)) return `main:${lineInScript}:${column}`;
    return `${entry.originalSource}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  }

  return (text) =>
    text
      .split("\n")
      .filter((line) => !FRAME.test(line) || line.includes(SCRIPT_NAME))
      .map((line) => line.replace(NAMELESS_FRAME, "$1$2").replace(POSITION, locate))
      .join("\n");
}
