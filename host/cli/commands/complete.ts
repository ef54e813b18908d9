import { withHost } from "../../app/host.ts";
import { summarize } from "../../engine/text.ts";
import { complete } from "../../tasks/expand.ts";
import type { Command } from "../command.ts";
import { addPlaceFlags, type PlaceFlags, wholeNumber } from "../flags.ts";
import { printJson, printTable, warn } from "../output.ts";
import { atTerminal } from "../terminal.ts";

async function run(
  query: string,
  flags: PlaceFlags & { limit: number; json?: boolean },
): Promise<void> {
  const { completions, warnings } = await withHost(
    atTerminal({ cwd: flags.cwd, warm: true }),
    (host) => complete(host, query, flags),
  );
  for (const warning of warnings) warn(`warning: ${warning}`);
  if (flags.json) return printJson(completions);
  printTable(
    completions.map(({ key, label, source, text, url }) => [
      key,
      source,
      summarize(label === key ? (url ?? text ?? "") : label, 60),
    ]),
  );
}

export default function define(command: Command): void {
  command
    .description("List what the popup would offer for a query")
    .argument("<query>", "what follows the trigger; it may be empty")
    .option("--json", "print [{key, label, description, source, text or url}]")
    .option("--limit <n>", "list this many at most", wholeNumber(1, 10_000_000), 200);
  addPlaceFlags(command)
    .notes(
      `
Examples:
  tabext complete sig
  tabext complete '@git feat' --json`,
    )
    .action(run);
}
