import { withHost } from "../../app/host.ts";
import { flattenOffers, type OfferNode, openSubmenus } from "../../tasks/acting/choose-action.ts";
import type { Command } from "../command.ts";
import { addSelectionFlags, readSelected, type SelectionFlags } from "../flags.ts";
import { printJson, printTable } from "../output.ts";
import { atTerminal } from "../terminal.ts";

function toJson({ offer, name, children }: OfferNode): object {
  const submenu = children.length > 0 ? children.map(toJson) : undefined;
  return { extension: offer.extension.identifier, action: name, title: offer.title, submenu };
}

async function run(flags: SelectionFlags & { json?: boolean }): Promise<void> {
  const selected = await readSelected(flags);
  const nodes = await withHost(atTerminal({ clipboard: "" }), async ({ actions }) =>
    openSubmenus(actions, await actions.offer(selected)),
  );
  if (flags.json) return printJson(nodes.map(toJson));
  printTable(
    flattenOffers(nodes).map(({ offer, name }) => [offer.extension.identifier, name, offer.title]),
  );
}

export default function define(command: Command): void {
  addSelectionFlags(command)
    .description("List what the bar would offer for a selection")
    .option("--json", "print [{extension, action, title, submenu}]")
    .notes(
      `
Examples:
  tabext actions --text 'see example.com'
  tabext actions --json < letter.txt`,
    )
    .action(run);
}
