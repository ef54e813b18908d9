import { InvalidArgumentError } from "commander";
import { withHost } from "../../app/host.ts";
import { reportClashes } from "../../contributions/sources/clash-watch.ts";
import { expand, type ExpandFlags, NOT_AN_INSTANT, readInstant } from "../../tasks/expand.ts";
import type { Command } from "../command.ts";
import { addPlaceFlags, collectPair, type PlaceFlags } from "../flags.ts";
import { readInputText } from "../input.ts";
import { warn } from "../output.ts";
import { atTerminal, type TerminalAnswers } from "../terminal.ts";

/** Above this, checking would show in the time that the command takes. `doctor` checks them all. */
const MOST_CHECKED_ABBREVIATIONS = 1000;

/** Commander's parser for an instant. */
function instant(text: string): Date {
  const date = readInstant(text);
  if (date) return date;
  throw new InvalidArgumentError(NOT_AN_INSTANT);
}

async function run(
  given: string | undefined,
  flags: ExpandFlags & PlaceFlags & TerminalAnswers,
): Promise<void> {
  const { text, warnings } = await withHost(atTerminal({ ...flags, warm: true }), async (host) => {
    const result = await expand(host, given ?? (await readInputText()), flags);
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
    .notes(
      `
Examples:
  tabext expand 'Sent on ;;date'
  git log -1 --format=%B | tabext expand
  tabext expand --template 'Dear {fill:Name},' --fill Name=team`,
    )
    .action(run);
}
