import { decodeText, TabextError } from "@tabext/sdk";
import type { Command } from "commander";
import { reportClashes } from "../../extensions/sources/clash-watch.ts";
import { collectPair, instant } from "../flags.ts";
import { withHost } from "../host.ts";
import { warn } from "../output.ts";
import { addPlaceFlags, expand, type ExpandFlags, type PlaceFlags } from "../searching.ts";
import type { TerminalAnswers } from "../terminal.ts";

const LARGEST_INPUT_MB = 64;
/** Above this, checking would show in the time that the command takes. `doctor` checks them all. */
const MOST_CHECKED_ABBREVIATIONS = 1000;

async function readInput(): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > LARGEST_INPUT_MB * 2 ** 20) {
      throw new TabextError(
        "limit",
        `The input is larger than the limit of ${LARGEST_INPUT_MB} MB.`,
      );
    }
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}

async function run(
  given: string | undefined,
  flags: ExpandFlags & PlaceFlags & TerminalAnswers,
): Promise<void> {
  const { text, warnings } = await withHost({ ...flags, warm: true }, async (host) => {
    const result = await expand(host, given ?? (await readInput()), flags);
    if (host.catalog.abbreviationCount <= MOST_CHECKED_ABBREVIATIONS) await reportClashes(host);
    return result;
  });
  for (const warning of warnings) warn(`warning: ${warning}`);
  process.stdout.write(process.stdout.isTTY && !text.endsWith("\n") ? `${text}\n` : text);
}

export default function define(command: Command): void {
  command
    .description("Replace each ;;key and directive in a text, or expand one abbreviation")
    .argument("[text]", "the text; without it, standard input")
    .option("--template", "read the text as a snippet's body, and run its macros")
    .option("--fill <label=value>", "answer a fill-in field; may be repeated", collectPair)
    .option("--clipboard <text>", "use this in place of the clipboard")
    .option("--now <iso>", "use this instant for dates and times", instant);
  addPlaceFlags(command)
    .addHelpText(
      "after",
      `
Examples:
  tabext expand 'Sent on ;;date'
  git log -1 --format=%B | tabext expand
  tabext expand --template 'Dear {fill:Name},' --fill Name=team`,
    )
    .action(run);
}
