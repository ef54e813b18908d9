import type { Command } from "commander";
import { tabextHome } from "../../system/locations.ts";
import { uninstallPackage } from "../installer.ts";

export default function define(command: Command): void {
  command
    .description("Remove an extension with its options, storage and secrets")
    .argument("<id>", 'its identifier, as "tabext list" shows it')
    .option("-y, --yes", "accepted for scripts; nothing is asked")
    .addHelpText("after", "\nExample:\n  tabext uninstall com.example.weather")
    .action(async (identifier: string) => {
      await uninstallPackage(tabextHome(), identifier);
      console.log(`Uninstalled ${identifier}.`);
    });
}
