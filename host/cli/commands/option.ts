import { type OptionValue, TabextError } from "@tabext/sdk";
import type { Command } from "commander";
import type { Host } from "../../app/host.ts";
import { printable } from "../../base/quoting.ts";
import { ExtensionOptions } from "../../extensions/options.ts";
import { withHost } from "../host.ts";
import { printTable } from "../output.ts";
import { readInputText } from "../standard-input.ts";

const MASK = "********";

/** A disabled extension's options can be set too. */
async function optionsOf(
  { registry, store, secrets }: Host,
  identifier: string,
): Promise<ExtensionOptions> {
  const running = registry.find(identifier);
  if (running) return running.allOptions();
  const { manifest } = await store.get(identifier);
  const options = new ExtensionOptions(manifest, store.dataFolder(identifier), secrets);
  await options.load();
  return options;
}

async function shownValues(options: ExtensionOptions): Promise<Map<string, string>> {
  function show(id: string, value: OptionValue): string {
    const { type } = options.declaration(id);
    if (type !== "secret" && type !== "password") return String(value);
    return value ? MASK : "";
  }
  const values = Object.entries(await options.withoutSecrets());
  return new Map(values.map(([id, value]) => [id, show(id, value)]));
}

async function run(identifier: string, name?: string, value?: string): Promise<void> {
  await withHost({}, async (host) => {
    const options = await optionsOf(host, identifier);
    if (name === undefined) return printTable([...(await shownValues(options))]);
    const { type } = options.declaration(name);
    if (value === undefined) {
      return console.log(printable((await shownValues(options)).get(name) ?? ""));
    }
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
    .addHelpText(
      "after",
      `
A secret is never printed.

Examples:
  tabext option org.tabext.ai provider anthropic
  tabext option org.tabext.ai api_key - < key.txt`,
    )
    .action(run);
}
