import { Option } from "commander";
import { scaffold, type Template, TEMPLATES } from "../../tasks/authoring/scaffold.ts";
import type { Command } from "../command.ts";
import { ask } from "../input.ts";

const DEFAULT_TEMPLATE = "macro";

const TEMPLATE_LIST = Object.entries(TEMPLATES)
  .map(([name, description]) => `  ${name.padEnd(8)}${description}`)
  .join("\n");

async function askForTemplate(): Promise<Template> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return DEFAULT_TEMPLATE;
  console.error(TEMPLATE_LIST);
  for (;;) {
    const answer = await ask(`Which template? [${DEFAULT_TEMPLATE}] `);
    const name = answer.trim().toLowerCase() || DEFAULT_TEMPLATE;
    if (Object.hasOwn(TEMPLATES, name)) return name as Template;
  }
}

async function create(folder: string, flags: { template?: Template }): Promise<void> {
  const { name } = await scaffold(folder, flags.template ?? (await askForTemplate()));
  console.log(`Made ${name} in ${folder}. Inside that folder:

  tabext test .    runs its tests
  tabext dev .     tries it as you type, and reloads on save
  tabext pack .    makes a .tabext file to share`);
}

export default function define(command: Command): void {
  const template = new Option("-t, --template <name>", "what to start from");
  command
    .description("Start an extension, with its tests and the SDK's types")
    .argument("<dir>", "a new or empty folder, which gives the extension its name")
    .addOption(template.choices(Object.keys(TEMPLATES)))
    .notes(
      `
Templates (with no terminal to ask at, ${DEFAULT_TEMPLATE}):
${TEMPLATE_LIST}

Example:
  tabext new replies --template pack`,
    )
    .action(create);
}
