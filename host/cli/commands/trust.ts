import type { Command } from "commander";
import { setTrust } from "../set-trust.ts";

export default function define(command: Command): void {
  command
    .description("Trust a publisher's key, or the commands in a project's config")
    .argument("<key-or-dir>", "a .pub file, a key's fingerprint, or a project's folder")
    .option("--yes", "changes nothing: naming it here is the consent")
    .addHelpText("after", "\nExamples:\n  tabext trust publisher.pub\n  tabext trust ~/code/shop")
    .action((target: string) => setTrust(target, true));
}
