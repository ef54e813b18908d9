import type { Command } from "../command.ts";
import { setTrust } from "./trust.ts";

export default function define(command: Command): void {
  command
    .description(
      "Withdraw trust from a project's folder, or from a key, which disables its packages",
    )
    .argument("<key-or-dir>", "a .pub file, a key's fingerprint, or a project's folder")
    .notes("Examples:\n  tabext untrust publisher.pub\n  tabext untrust ~/code/shop")
    .action((target: string) => setTrust(target, false));
}
