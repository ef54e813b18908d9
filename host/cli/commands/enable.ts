import { openInstalled } from "../../app/installed.ts";
import type { Command } from "../command.ts";

/** The argument and the action that `enable` and `disable` share. */
export function defineSwitch(command: Command, enabled: boolean): void {
  command
    .argument("<id>", 'the identifier, as "tabext list" shows it')
    .notes(`Example:\n  tabext ${command.name()} org.tabext.scopes`)
    .action(async (identifier: string) => {
      await openInstalled().store.setEnabled(identifier, enabled);
      console.log(`${identifier} is ${enabled ? "enabled" : "disabled"}.`);
    });
}

export default function define(command: Command): void {
  defineSwitch(command.description("Turn an extension on"), true);
}
