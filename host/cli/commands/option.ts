import { TabextError } from "@tabext/sdk";
import { withHost } from "../../app/host.ts";
import { optionsOf, shownValues } from "../../tasks/options.ts";
import type { Command } from "../command.ts";
import { readInputText } from "../input.ts";
import { printTable, say } from "../output.ts";
import { atTerminal } from "../terminal.ts";

async function run(identifier: string, name?: string, value?: string): Promise<void> {
  await withHost(atTerminal(), async (host) => {
    const options = await optionsOf(host, identifier);
    if (name === undefined) return printTable([...(await shownValues(options))]);
    const { type } = options.declaration(name);
    if (value === undefined) return say((await shownValues(options)).get(name) ?? "");
    if (type === "password") {
      throw new TabextError(
        "invalid",
        `${name} is a password, which is used to sign in and never stored.`,
      );
    }
    const isPiped = value === "-" && type === "secret";
    await options.set(name, isPiped ? (await readInputText()).trim() : value);
  });
}

export default function define(command: Command): void {
  command
    .description("Read or set an extension's option")
    .argument("<id>", "the extension's identifier")
    .argument("[name]", "the option; without it, all are listed")
    .argument("[value]", "the new value; for a secret, a dash reads it from standard input")
    .notes(
      `
A secret is never printed.

Examples:
  tabext option org.tabext.ai provider anthropic
  tabext option org.tabext.ai api_key - < key.txt`,
    )
    .action(run);
}
