import { StringDecoder } from "node:string_decoder";

/**
 * Gives the function that takes bytes, however they are cut. Only "\n" ends a line here, while
 * readline may also end one at a U+2028 inside a JSON string.
 */
export function lineReader(onLine: (line: string) => void): (bytes: Buffer) => void {
  const decoder = new StringDecoder();
  let unfinished = "";
  return (bytes) => {
    const [first = "", ...rest] = decoder.write(bytes).split("\n");
    const lines = [unfinished + first, ...rest];
    unfinished = lines.pop() ?? "";
    for (const line of lines) onLine(line);
  };
}
