import { openInstalled } from "../../app/installed.ts";
import { uninstallPackage } from "../../tasks/install.ts";
import type { Command } from "../command.ts";
import { warn } from "../output.ts";

const SECRETS_STAY =
  'The keyring is locked or out of reach, so its secrets are still there, under the service "tabext".';

export default function define(command: Command): void {
  command
    .description("Remove an extension with its options, storage and secrets")
    .argument("<id>", 'its identifier, as "tabext list" shows it')
    .option("-y, --yes", "accepted for scripts; nothing is asked")
    .notes("Example:\n  tabext uninstall com.example.weather")
    .action(async (identifier: string) => {
      const { leavesSecrets } = await uninstallPackage(openInstalled(), identifier);
      if (leavesSecrets) warn(SECRETS_STAY);
      console.log(`Uninstalled ${identifier}.`);
    });
}
