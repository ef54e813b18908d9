import { TabextError } from "@tabext/sdk";
import { createInterface } from "node:readline";
import { printableLine } from "../base/quoting.ts";

/** Asks at the terminal. Ctrl+C and Ctrl+D give `cancelled`. The question may quote a stranger. */
export function ask(question: string): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise<string>((resolve, reject) => {
    terminal.question(printableLine(question), resolve);
    terminal.once("close", () => reject(new TabextError("cancelled", "It was cancelled.")));
  }).finally(() => terminal.close());
}
